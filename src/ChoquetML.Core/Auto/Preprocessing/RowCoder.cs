using ChoquetML.Core.Paper.Serialization;

namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>Turns a row into one level for each distinct feature. Copies count once, and constant columns not at all.</summary>
/// <param name="groups">The columns of each distinct feature.</param>
/// <param name="conversions">For each column, how its numbers become those of its group's first column.</param>
/// <param name="columnCoders">For each column; numbers are coded by that of their group's first column.</param>
/// <param name="vectors">One for each distinct feature that is a vector. Their components' levels follow the features'.</param>
internal sealed class RowCoder(Grouping groups, Conversion[] conversions, FeatureCoder?[] columnCoders, VectorCoder[] vectors)
{
    // A converted copy that is this close to the first known value differs from it by rounding only.
    public const double SameLevel = 1e-3;

    public Grouping Groups => groups;

    /// <summary>One for each level of a row.</summary>
    public FeatureCoder[] Coders { get; } =
    [
        .. groups.Firsts().Select(column => columnCoders[column]!),
        .. vectors.SelectMany(vector => vector.Components.Select(component => component.Coder)),
    ];

    /// <summary>The distinct feature that each level of a row belongs to.</summary>
    public int[] Owners { get; } =
    [
        .. Sorting.Identity(groups.Count),
        .. vectors.SelectMany(vector => vector.Components.Select(_ => groups.GroupOf[vector.Source.Column])),
    ];

    public VectorCoder[] Vectors => vectors;

    public Conversion[] Conversions => conversions;

    public static RowCoder Fit(TrainingRows training, Execution execution)
    {
        var (rows, categorical, _) = training;
        var (groups, conversions) = ColumnCopies.Find(training, execution);
        var coders = new FeatureCoder?[rows.Columns];
        execution.For(rows.Columns, column =>
        {
            if (HasCoder(column, groups, categorical))
            {
                double[] values = Array.ConvertAll(rows.Column(column), value => (double)value);
                coders[column] = categorical[column] ? CategoryCoder.Fit(values) : NumberCoder.Fit(values);
            }
        });
        var sources = DistinctVectors(training, groups);
        var vectorCoders = new VectorCoder[sources.Length];
        execution.For(sources.Length, place =>
            vectorCoders[place] = VectorCoder.Fit(sources[place], rows.Column(sources[place].Column), execution)
        );
        return new RowCoder(groups, conversions, coders, vectorCoders);
    }

    public static RowCoder Read(ModelReader reader, TrainingRows training)
    {
        bool[] categorical = training.Categorical;
        var groups = MeasureReader.ReadGroups(reader, categorical.Length);
        double Number() => reader.Number("conversions", -ModelReader.Largest);
        Conversion[] conversions = [.. categorical.Select(_ => new Conversion(Number(), Number(), Number()))];
        ModelReader.Require(
            groups.Members.All(column => categorical[column] == categorical[groups.First(groups.GroupOf[column])]),
            "feature groups"
        );
        FeatureCoder? ReadCoder(bool isCategorical, int column) =>
            !HasCoder(column, groups, categorical) ? null
            : isCategorical ? CategoryCoder.Read(reader)
            : NumberCoder.Read(reader);
        FeatureCoder?[] coders = [.. categorical.Select(ReadCoder)];
        var vectorCoders = Array.ConvertAll(DistinctVectors(training, groups), source => VectorCoder.Read(reader, source));
        return new RowCoder(groups, conversions, coders, vectorCoders);
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(groups.GroupOf);
        foreach (var (from, factor, to) in conversions)
        {
            Array.ForEach([from, factor, to], writer.Number);
        }

        Array.ForEach(columnCoders, coder => coder?.Write(writer));
        Array.ForEach(vectors, vector => vector.Write(writer));
    }

    public CodedRow CreateRow() => new(new double[Coders.Length], new SparseVector[vectors.Length]);

    public CodedRow Code(ReadOnlySpan<float> row)
    {
        var coded = CreateRow();
        Code(row, coded);
        return coded;
    }

    /// <summary>Null for a constant column.</summary>
    public FeatureCoder? CoderOf(int column) =>
        groups.GroupOf[column] < 0 ? null : columnCoders[column] ?? Coders[groups.GroupOf[column]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Code(ReadOnlySpan<float> row, CodedRow coded)
    {
        for (int feature = 0; feature < groups.Count; feature++)
        {
            coded.Levels[feature] = LevelOf(row, feature);
        }

        int next = groups.Count;
        for (int vector = 0; vector < vectors.Length; vector++)
        {
            coded.Vectors[vector] = vectors[vector].Weigh(vectors[vector].Source.In(row));
            foreach (var component in vectors[vector].Components)
            {
                coded.Levels[next] = component.LevelOf(coded.Vectors[vector]);
                next++;
            }
        }
    }

    /// <summary>The levels of many training rows, feature by feature, and their weighted vectors.</summary>
    public (double[][] Levels, WeightedVectors[] Vectors) Code(RowMatrix<float> rows, Execution execution)
    {
        double[][] levels = new double[groups.Count][];
        execution.For(levels.Length, feature =>
        {
            levels[feature] = new double[rows.Rows];
            for (int row = 0; row < rows.Rows; row++)
            {
                levels[feature][row] = LevelOf(rows[row], feature);
            }
        });
        var weighted = Array.ConvertAll(vectors, vector => Weigh(vector, rows));
        var ofComponents = vectors
            .Zip(weighted)
            .SelectMany(pair => pair.First.Components.Select(component => Array.ConvertAll(pair.Second.Rows, component.LevelOf)));
        return ([.. levels, .. ofComponents], weighted);
    }

    private static VectorColumn[] DistinctVectors(TrainingRows training, Grouping groups) =>
        [.. groups.Firsts().Select(training.VectorsOf).OfType<VectorColumn>()];

    /// <summary>Rows with equal vectors share one weighted copy.</summary>
    private WeightedVectors Weigh(VectorCoder coder, RowMatrix<float> rows)
    {
        var source = coder.Source;
        var distinct = Array.ConvertAll(source.Vectors, coder.Weigh);
        return new WeightedVectors(
            groups.GroupOf[source.Column],
            source.Length,
            Array.ConvertAll(rows.Column(source.Column), place => float.IsNaN(place) ? SparseVector.Empty : distinct[(int)place])
        );
    }

    private static bool HasCoder(int column, Grouping groups, bool[] categorical) =>
        groups.GroupOf[column] >= 0 && (categorical[column] || groups.First(groups.GroupOf[column]) == column);

    /// <summary>Where a query's copies disagree, numbers are averaged, and of categories the first known one counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LevelOf(ReadOnlySpan<float> row, int feature)
    {
        var columns = groups[feature];
        double first = double.NaN;
        double shift = 0;
        int known = 0;
        foreach (int column in columns)
        {
            if (float.IsNaN(row[column]))
            {
                continue;
            }

            double level = CoderOf(column)!.LevelOf(conversions[column].Apply(row[column]));
            first = double.IsNaN(first) ? level : first;
            shift += Coders[feature] is NumberCoder && Math.Abs(level - first) > SameLevel ? level - first : 0;
            known++;
        }

        return known == 0 ? Coders[feature].LevelOf(double.NaN) : first + (shift / known);
    }
}

/// <summary>One row as the learners see it. An instance serves many rows in turn.</summary>
/// <param name="Vectors">The weighted vector of each vector feature.</param>
internal sealed record CodedRow(double[] Levels, SparseVector[] Vectors);
