using System.Runtime.CompilerServices;
using ChoquetML.Core.Paper.Formats;

namespace ChoquetML.Core.Auto.Levels;

/// <summary>Turns a row into one level for each distinct feature. Copies count once, and constant columns not at all.</summary>
/// <param name="groups">The columns of each distinct feature.</param>
/// <param name="conversions">For each column, how its numbers become those of its group's first column.</param>
/// <param name="columnCoders">For each column; numbers are coded by that of their group's first column.</param>
internal sealed class RowCoder(Grouping groups, Conversion[] conversions, FeatureCoder?[] columnCoders)
{
    // A converted copy that is this close to the first known value differs from it by rounding only.
    public const double SameLevel = 1e-3;

    public Grouping Groups => groups;

    /// <summary>One for each distinct feature.</summary>
    public FeatureCoder[] Coders { get; } = [.. groups.Firsts().Select(column => columnCoders[column]!)];

    public Conversion[] Conversions => conversions;

    public static RowCoder Fit(RowMatrix<float> rows, bool[] categorical, Execution execution)
    {
        var (groups, conversions) = ColumnCopies.Find(rows, categorical, execution);
        var coders = new FeatureCoder?[rows.Columns];
        execution.For(rows.Columns, column =>
        {
            if (HasCoder(column, groups, categorical))
            {
                coders[column] = FeatureCoder.Fit(
                    Array.ConvertAll(rows.Column(column), value => (double)value),
                    categorical[column]
                );
            }
        });
        return new RowCoder(groups, conversions, coders);
    }

    public static RowCoder Read(ModelReader reader, bool[] categorical)
    {
        var groups = MeasureReader.ReadGroups(reader, categorical.Length);
        double Number() => reader.Number("conversions", -ModelReader.Largest);
        Conversion[] conversions = [.. categorical.Select(_ => new Conversion(Number(), Number(), Number()))];
        ModelReader.Require(
            groups.Members.All(column => categorical[column] == categorical[groups.First(groups.GroupOf[column])]),
            "feature groups"
        );
        return new RowCoder(
            groups,
            conversions,
            [
                .. categorical.Select(
                    (isCategorical, column) =>
                        HasCoder(column, groups, categorical) ? FeatureCoder.Read(reader, isCategorical) : null
                ),
            ]
        );
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(groups.GroupOf);
        foreach (var (from, factor, to) in conversions)
        {
            writer.Number(from);
            writer.Number(factor);
            writer.Number(to);
        }

        foreach (var coder in columnCoders)
        {
            coder?.Write(writer);
        }
    }

    /// <summary>Null for a constant column.</summary>
    public FeatureCoder? CoderOf(int column) =>
        groups.GroupOf[column] < 0 ? null : columnCoders[column] ?? Coders[groups.GroupOf[column]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Code(ReadOnlySpan<float> row, Span<double> levels)
    {
        for (int feature = 0; feature < levels.Length; feature++)
        {
            levels[feature] = LevelOf(row, feature);
        }
    }

    /// <summary>The levels of many rows, feature by feature.</summary>
    public double[][] Code(RowMatrix<float> rows, Execution execution)
    {
        double[][] levels = new double[Coders.Length][];
        execution.For(levels.Length, feature =>
        {
            levels[feature] = new double[rows.Rows];
            for (int row = 0; row < rows.Rows; row++)
            {
                levels[feature][row] = LevelOf(rows[row], feature);
            }
        });
        return levels;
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
