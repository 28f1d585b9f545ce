using MathNet.Numerics.Distributions;

namespace ChoquetML.Cli.Experiments;

internal enum Redundancy
{
    Duplicates,
    Correlated,
}

/// <summary>The paper's synthetic problem: the class is 1 where a1 ≥ a2, and every further feature repeats a2.</summary>
internal static class SyntheticData
{
    public const int TrainingRows = 500;
    public const int TestRows = 5000;
    public const int MostExtraFeatures = 15;

    private const double BandHalfWidth = 0.1;
    private const double NoiseDeviation = 0.1;

    /// <summary>Points spread over the unit square, and points in a band along the true boundary.</summary>
    public static (Dataset Training, Dataset Test) Draw(Redundancy redundancy, int seed)
    {
        // The points come before any noise, so that both studies share them.
        var random = new Random(seed);
        double Jitter() => ((2 * random.NextDouble()) - 1) * BandHalfWidth;
        var training = Enumerable.Range(0, TrainingRows).Select(_ => (random.NextDouble(), random.NextDouble())).ToList();
        (double, double) NearDiagonal(double along) => (along + Jitter(), along + Jitter());
        var test = Enumerable.Range(0, TestRows).Select(_ => NearDiagonal(random.NextDouble())).ToList();
        Func<double> noise = redundancy == Redundancy.Correlated ? () => Normal.Sample(random, 0, NoiseDeviation) : () => 0;
        return (ToTable(training, noise), ToTable(test, noise));
    }

    /// <summary>The centres of a square grid's cells, row by row from the top left, with exact duplicates.</summary>
    public static Dataset Grid(int side)
    {
        (double, double) CentreOf(int cell) => (((cell % side) + 0.5) / side, 1 - (((cell / side) + 0.5) / side));
        return ToTable([.. Enumerable.Range(0, side * side).Select(CentreOf)], () => 0);
    }

    public static Dataset WithExtraFeatures(this Dataset table, int extra) =>
        table with
        {
            Schema = table.Schema with { Encoders = table.Schema.Encoders[..(2 + extra)] },
        };

    private static Dataset ToTable(List<(double A1, double A2)> points, Func<double> noise)
    {
        var source = new CellSource("synthetic", new LineNumbers(), _ => { });
        points.ForEach(_ => source.Lines.Add(source.Lines.Count));
        float[] ValuesOf(int feature) =>
            [.. points.Select(point => (float)(feature == 0 ? point.A1 : point.A2 + (feature == 1 ? 0 : noise())))];
        CellColumn Feature(int feature) =>
            new(source, $"a{feature + 1}", new(feature) { TypedMark = '.' }) { Values = ValuesOf(feature) };
        CellColumn[] features = [.. Enumerable.Range(0, 2 + MostExtraFeatures).Select(Feature)];
        var label = new CellColumn(source, "class", new(features.Length));
        points.ForEach(point => label.Add(point.A1 >= point.A2 ? "1" : "0"));
        var table = new Table(source, [.. features, label]);
        ColumnEncoder[] encoders = [.. features.Select(column => ValueEncoder.OfNumber(column.Name, new()))];
        var schema = TableSchema.Of("Features", encoders);
        schema = schema with
        {
            Label = new(label.Name, 0, LabelKind.Classes, ["0", "1"], null, MissingWords.Default, ColumnCodes.None),
            Columns = [.. schema.Columns, (label.Name, null)],
        };
        return Dataset.Of(table, schema, new(table.Schema[label.Name]), groups: null);
    }
}
