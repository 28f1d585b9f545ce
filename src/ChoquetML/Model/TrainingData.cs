namespace ChoquetML.Model;

/// <summary>The usable rows of a data view, and their positions in it.</summary>
/// <remarks>There are no outcomes if the task has no label. The rows seen include the skipped ones.</remarks>
internal sealed record TrainingData(RowMatrix<float> Rows, Outcomes? Outcomes, int[] RowNumbers, int RowsSeen)
{
    public RowIds? Ids { get; private init; }

    public VectorColumn[] Vectors { get; private init; } = [];

    /// <summary>Each row's group by each of <see cref="InputColumns.Unused"/>.</summary>
    public IReadOnlyList<(string Name, int[] Groups)> UnusedGroups { get; private init; } = [];

    public TrainingRows RowsFor(FeatureLayout layout) =>
        new(Rows, layout.Categorical, Outcomes!) { Vectors = Vectors, EmptyCodes = layout.EmptyCodes };

    public static TrainingData Read(
        IDataView input,
        InputColumns columns,
        FeatureLayout layout,
        LabelledTask? task,
        LabelSource? source,
        MissingValuePolicy policy,
        Execution execution
    )
    {
        var schema = input.Schema;
        long? expected = input.GetRowCount();
        Limits.CheckCells(expected ?? 0, layout.Count);
        var needed = columns.BesideLabel.Select(name => schema[name]).Concat(source?.Columns ?? []);
        using var cursor = input.OpenCursor(needed.DistinctBy(column => column.Index));
        var features = new FeatureReader(cursor, schema[columns.Features], layout);
        var readLabel = source?.ReaderOf(cursor) ?? (() => 0);
        var readWeight = columns.Weight is null
            ? () => 1
            : CellReader.Numbers<float>(cursor, schema[columns.Weight], weight => weight);
        var groups = columns.Group is null ? null : new GroupCollector(cursor, schema[columns.Group]);
        var unused = Array.ConvertAll(columns.Unused, name => new GroupCollector(cursor, schema[name]));
        var readId = columns.Id is null ? null : RowIds.ReaderOf(cursor, schema[columns.Id]);
        var ids = new List<string>();

        int capacity = (int)(expected ?? 0);
        var values = new List<float>(capacity * layout.Count);
        var labels = new List<double>(capacity);
        var weights = new List<double>(capacity);
        var numbers = new List<int>(capacity);
        float[] row = new float[layout.Count];
        var vectors = new VectorCollector(layout);
        int number = 0;
        int unlabelled = 0;
        int incomplete = 0;

        for (; cursor.MoveNext(); number++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            double label = readLabel();
            double weight = readWeight();
            RequireUsable(columns, number, label, weight);
            unlabelled += label is double.NaN && weight != 0 ? 1 : 0;
            if (label is double.NaN || weight == 0)
            {
                continue;
            }

            features.Read(row, vectors.Current, refuseMissing: policy == MissingValuePolicy.Fail);
            RequireNoInfinity(row, layout, number);
            if (policy == MissingValuePolicy.SkipRow && Array.Exists(row, float.IsNaN))
            {
                incomplete++;
                continue;
            }

            Limits.CheckCells(numbers.Count + 1, layout.Count);

            vectors.AddTo(row);
            values.AddRange(row.AsSpan());
            labels.Add(label);
            weights.Add(weight);
            numbers.Add(number);
            groups?.Add();
            Array.ForEach(unused, column => column.Add());
            if (readId is not null)
            {
                ids.Add(readId());
            }
        }

        if (numbers.Count == 0)
        {
            throw new InvalidOperationException(
                number == 0
                    ? "The training data has no rows. Check the file and the filters before the trainer."
                    : Text.Of(
                        $"There are no rows to train on: of {number:N0} rows, {unlabelled:N0} have no label, {incomplete:N0} lack a feature and the rest weigh 0.{(unlabelled > 0 ? $" {task!.AdviceOnMissingLabels}" : "")}"
                    )
            );
        }

        WarnOf(FitWarningKind.MissingLabels, unlabelled, "Rows skipped for a missing label", execution);
        WarnOf(FitWarningKind.IncompleteRows, incomplete, "Rows skipped for a missing feature value", execution);
        if (task is null && weights.Exists(weight => weight != weights[0]))
        {
            execution.WarnOf(
                FitWarningKind.Fallback,
                $"The weights in '{columns.Weight}' differ, but an anomaly detector counts all rows alike unless they weigh 0."
            );
        }

        var outcomes = task is null
            ? null
            : new Outcomes([.. labels], source!.Classes().LearningTask, [.. weights]) { Groups = groups?.Groups() };
        return new TrainingData(new RowMatrix<float>(numbers.Count, layout.Count, [.. values]), outcomes, [.. numbers], number)
        {
            Ids = columns.Id is null ? null : new RowIds(columns.Id, [.. ids]),
            Vectors = vectors.Columns(),
            UnusedGroups = [.. columns.Unused.Zip(unused, (name, column) => (name, column.Groups()))],
        };
    }

    private static void WarnOf(FitWarningKind kind, int count, string what, Execution execution)
    {
        if (count > 0)
        {
            execution.WarnOf(kind, Text.Of($"{what}: {count:N0}."));
        }
    }

    private static void RequireUsable(InputColumns columns, int number, double label, double weight)
    {
        if (label is not double.NaN && !(weight >= 0 && double.IsFinite(weight)))
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"Row {number} (counted from 0) has weight {weight} in '{columns.Weight}'. Weights must be finite and not negative; 0 leaves a row out."
                )
            );
        }

        if (double.IsInfinity(label))
        {
            throw new InvalidOperationException(
                $"Row {number} (counted from 0) has an infinite label in '{columns.Label}'. Correct or remove the row."
            );
        }
    }

    private static void RequireNoInfinity(float[] row, FeatureLayout layout, int number)
    {
        if (row.AsSpan().IndexOfAny(float.PositiveInfinity, float.NegativeInfinity) is >= 0 and var feature)
        {
            throw new InvalidOperationException(
                $"Row {number} (counted from 0) has an infinite value in feature '{layout.Features[feature].Name}'. Correct it, make it NaN, or remove the row."
            );
        }
    }
}

/// <summary>Numbers the groups that a column's equal values make of the training rows.</summary>
internal sealed class GroupCollector(DataViewRow row, DataViewSchema.Column column)
{
    private readonly Func<object?> _read = CellReader.Values(row, column);
    private readonly GroupNumbering _numbering = new();
    private readonly List<int> _groups = [];

    public void Add() => _groups.Add(_numbering.Of(_read()));

    public int[] Groups() => [.. _groups];
}

/// <summary>Numbers the different vectors of the training rows' texts and embeddings, in the order in which they appear.</summary>
internal sealed class VectorCollector(FeatureLayout layout)
{
    private readonly Dictionary<SparseVector, int>[] _places =
    [
        .. layout.Vectors.Select(_ => new Dictionary<SparseVector, int>()),
    ];

    /// <summary>The vectors of the row that is being read.</summary>
    public SparseVector[] Current { get; } = new SparseVector[layout.Vectors.Count];

    /// <summary>Keeps the current vectors, and writes their numbers into their row.</summary>
    public void AddTo(Span<float> row)
    {
        for (int i = 0; i < Current.Length; i++)
        {
            bool isEmpty = Current[i].Slots.Length == 0;
            if (!isEmpty)
            {
                _places[i].TryAdd(Current[i], _places[i].Count);
            }

            row[layout.Vectors[i].Place] = isEmpty ? float.NaN : _places[i][Current[i]];
        }
    }

    public VectorColumn[] Columns() => [.. layout.Vectors.Zip(_places, ColumnOf)];

    private static VectorColumn ColumnOf(VectorSlots slots, Dictionary<SparseVector, int> places) =>
        new(slots.Place, slots.Meaning, slots.Length, [.. places.OrderBy(each => each.Value).Select(each => each.Key)]);
}
