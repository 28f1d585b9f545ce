using System.Collections.Concurrent;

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
        var jobs = JobsOf(MappedDuplicates);
        return [.. jobs.Zip(predicted, (job, classes) => new BoundaryMap(job.Contender.Name, job.Extra, GridSide, classes))];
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
