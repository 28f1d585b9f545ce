using ChoquetML.Core.Common.Folds;

namespace ChoquetML.Benchmarks;

/// <summary>Rows in memory, with class numbers or numeric targets.</summary>
internal sealed record DataSet(string Name, float[][] Rows, float[] Labels, bool IsRegression)
{
    /// <summary>The one-hot groups among the columns of <see cref="Rows"/>.</summary>
    public CategoricalFeature[] Categorical { get; init; } = [];

    /// <summary>The table that the rows were made from, with its texts.</summary>
    public Tables.RawTable? Source { get; init; }

    public int Classes => IsRegression ? 1 : (int)Labels.Max() + 1;

    public static DataSet Read(string path, bool isRegression = false)
    {
        var csv = NumericCsv.Read(path);
        return new DataSet(
            Path.GetFileNameWithoutExtension(path),
            [.. csv.Rows.Select(row => Array.ConvertAll(row, value => (float)value))],
            isRegression ? [.. csv.Targets.Select(target => (float)target)] : [.. csv.Classes.Select(label => (float)label)],
            isRegression
        );
    }

    public static DataSet[] Folder(string name) =>
        [
            .. Directory
                .GetFiles(ReferenceData.Dataset(name), "*.csv")
                .Order(StringComparer.Ordinal)
                .Select(path => Read(path, name == "regression")),
        ];

    public static DataSet Large(string name) => Read(ReferenceData.Dataset($"large/{name}.csv"));

    public static SchemaDefinition SchemaOf(int features, int classes)
    {
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, features);
        schema[nameof(Example.Label)].ColumnType = new KeyDataViewType(typeof(uint), classes);
        return schema;
    }

    /// <summary>Reads every score, as an application would.</summary>
    public static float ScoreAll(ITransformer model, IDataView data)
    {
        var scored = model.Transform(data);
        using var cursor = scored.GetRowCursor([scored.Schema["Score"]]);
        var getScores = cursor.GetGetter<VBuffer<float>>(scored.Schema["Score"]);
        var (scores, sum) = (default(VBuffer<float>), 0f);
        while (cursor.MoveNext())
        {
            getScores(ref scores);
            sum += scores.GetValues()[0];
        }

        return sum;
    }

    /// <summary>
    /// Some of the rows. Every class of the whole set has a key, and Weight makes the classes of these rows count alike.
    /// </summary>
    public IDataView View(MLContext ml, IEnumerable<int>? rows = null)
    {
        int[] chosen = [.. rows ?? Enumerable.Range(0, Rows.Length)];
        var sizes = chosen.CountBy(row => Labels[row]).ToDictionary();
        var examples = chosen.Select(row => new Example
        {
            Features = Rows[row],
            Label = IsRegression ? 0 : (uint)Labels[row],
            Target = Labels[row],
            IsSecondClass = Labels[row] == 1,
            Weight = (float)chosen.Length / sizes.Count / sizes[Labels[row]],
        });
        return ml.Data.LoadFromEnumerable(examples.ToArray(), SchemaOf(Rows[0].Length, Classes));
    }

    /// <summary>One of five folds, stratified for classes. Runs 0 to 4 are the first repeat, 5 to 9 the second.</summary>
    public (int[] Train, int[] Test) Fold(int run)
    {
        var inTest = FoldAssignment
            .Assign(IsRegression ? new float[Labels.Length] : Labels, 5, seed: run / 5)
            .Index()
            .ToLookup(pair => pair.Item == run % 5, pair => pair.Index);
        return ([.. inTest[false]], [.. inTest[true]]);
    }

    internal sealed class Example
    {
        public float[] Features { get; set; } = [];

        public uint Label { get; set; }

        public float Target { get; set; }

        public bool IsSecondClass { get; set; }

        public float Weight { get; set; }
    }
}
