using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace ChoquetML.Cli.Experiments;

/// <summary>Runs the paper's synthetic study with some distances.</summary>
internal sealed class SyntheticStudy(IReadOnlyList<Contender> contenders, ModelSettings settings, CancellationToken cancellation)
{
    private const int GridSide = 125;
    private static readonly int[] MappedDuplicates = [2, 5, 10];
    private readonly ConcurrentQueue<string> _approximations = new();

    /// <summary>The ways in which any model so far departed from the exact answer.</summary>
    public IEnumerable<string> Approximations => Wording.OneOfEachKind(_approximations.Order(StringComparer.Ordinal));

    public StudyResult Run(Redundancy redundancy, int repeats, Action<double> progress)
    {
        const int Steps = SyntheticData.MostExtraFeatures + 1;
        var curves = contenders.Select(contender => new StudyCurve(contender.Name, new double[Steps], new int[Steps])).ToList();
        int started = 0;
        void Start() => progress(Interlocked.Increment(ref started) / (double)repeats / (contenders.Count * Steps));
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            var (training, test) = SyntheticData.Draw(redundancy, unchecked(settings.Seed + repeat));
            int[][] predicted = Classify(training, test, Enumerable.Range(0, Steps), Start);
            foreach (var (job, classes) in predicted.Index())
            {
                var curve = curves[job / Steps];
                int extra = job % Steps;
                curve.Accuracy[extra] +=
                    Agreements(classes, ((CategoryLabels)test.Label!).Codes) / (double)test.RowCount / repeats;
                curve.ChangedPredictions[extra] += test.RowCount - Agreements(classes, predicted[job - extra]);
            }
        }

        return new StudyResult(redundancy, curves);
    }

    public BoundaryMap[] MapBoundaries()
    {
        var training = SyntheticData.Draw(Redundancy.Duplicates, settings.Seed).Training;
        int[][] predicted = Classify(training, SyntheticData.Grid(GridSide), MappedDuplicates);
        return
        [
            .. JobsOf(MappedDuplicates)
                .Zip(predicted, (job, classes) => new BoundaryMap(job.Contender.Name, job.Extra, GridSide, classes)),
        ];
    }

    private static int Agreements(int[] first, int[] second) => first.Zip(second).Count(pair => pair.First == pair.Second);

    private List<(Contender Contender, int Extra)> JobsOf(IEnumerable<int> extras) =>
        [.. contenders.SelectMany(contender => extras.Select(extra => (contender, extra)))];

    /// <summary>The classes that each distance predicts with each number of extra features.</summary>
    private int[][] Classify(Dataset training, Dataset test, IEnumerable<int> extras, Action? start = null)
    {
        int[] Run((Contender Contender, int Extra) job, ModelSettings own)
        {
            start?.Invoke();
            var model = Training.Fit(training.WithExtraFeatures(job.Extra), job.Contender.Apply(own), null, cancellation);
            model.Approximations.ToList().ForEach(_approximations.Enqueue);
            return [.. model.Predict(test.Table, cancellation).Select(prediction => prediction.Class)];
        }

        return Jobs.Run(JobsOf(extras), settings, Run, cancellation);
    }
}

/// <summary>How each distance fared as redundant features were added.</summary>
internal sealed record StudyResult(Redundancy Redundancy, IReadOnlyList<StudyCurve> Curves);

/// <summary>One distance's results, by the number of extra features from 0.</summary>
/// <remarks>Over the repeats, the accuracy is averaged, and the predictions that differ from those at 0 are summed.</remarks>
internal sealed record StudyCurve(string Distance, double[] Accuracy, int[] ChangedPredictions);

/// <summary>The class that a distance predicts in each cell of a grid on the unit square, row by row from the top left.</summary>
internal sealed record BoundaryMap(string Distance, int Duplicates, int Side, int[] Classes);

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
        var test = Enumerable
            .Range(0, TestRows)
            .Select(_ => random.NextDouble())
            .Select(along => (along + Jitter(), along + Jitter()))
            .ToList();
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
        CellColumn Feature(int feature) =>
            new(source, $"a{feature + 1}", new(feature) { TypedMark = '.' })
            {
                Values = points
                    .Select(point => (float)(feature == 0 ? point.A1 : point.A2 + (feature == 1 ? 0 : noise())))
                    .ToArray(),
            };
        CellColumn[] features = [.. Enumerable.Range(0, 2 + MostExtraFeatures).Select(Feature)];
        var label = new CellColumn(source, "class", new(features.Length));
        points.ForEach(point => label.Add(point.A1 >= point.A2 ? "1" : "0"));
        var table = new Table(source, [.. features, label]);
        var schema = TableSchema.Of(
            "Features",
            Array.ConvertAll<CellColumn, ColumnEncoder>(features, column => ValueEncoder.OfNumber(column.Name, new()))
        );
        schema = schema with
        {
            Label = new(label.Name, 0, LabelKind.Classes, ["0", "1"], null, MissingWords.Default, ColumnCodes.None),
            Columns = [.. schema.Columns, (label.Name, null)],
        };
        return Dataset.Of(table, schema, new(table.Schema[label.Name]), groups: null);
    }
}
