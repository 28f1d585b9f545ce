using BenchmarkDotNet.Attributes;

namespace ChoquetML.Benchmarks;

/// <summary>Fit and batch prediction through ML.NET, for CFR.5 with k = 5, on the split that the peers were timed on.</summary>
public class KnnBenchmarks
{
    private readonly MLContext _ml = new();
    private IDataView _train = null!;
    private IDataView _test = null!;
    private ChoquetKnnTransformer _choquet = null!;
    private ChoquetKnnTransformer _manhattan = null!;

    public static IEnumerable<string> Sets => Split.Timed.Keys.TakeLast(1);

    [ParamsSource(nameof(Sets))]
    public string Set { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        (_train, _test) = (Split.Timed[Set].Train.View(_ml), Split.Timed[Set].Test.View(_ml));
        (_choquet, _manhattan) = (Fit(DistanceKind.Choquet, 2), Fit(DistanceKind.Manhattan, 2));
    }

    [Benchmark]
    public object Fit() => Fit(DistanceKind.Choquet, 1);

    [Benchmark]
    public object FitOnTwoThreads() => Fit(DistanceKind.Choquet, 2);

    [Benchmark]
    public float Predict() => DataSet.ScoreAll(_choquet.WithNumberOfThreads(1), _test);

    [Benchmark]
    public float PredictOnTwoThreads() => DataSet.ScoreAll(_choquet, _test);

    [Benchmark]
    public float PredictManhattan() => DataSet.ScoreAll(_manhattan.WithNumberOfThreads(1), _test);

    /// <summary>
    /// For on-demand measures: the fit is included, so that repeating the queries gains nothing from the cache.
    /// </summary>
    [Benchmark]
    public float FitAndPredict() => DataSet.ScoreAll(Fit(DistanceKind.Choquet, 1), _test);

    private ChoquetKnnTransformer Fit(DistanceKind distance, int threads) =>
        _ml
            .MulticlassClassification.Trainers.ChoquetKnn(
                new ChoquetKnnTrainer.Options
                {
                    Distance = distance,
                    NumberOfThreads = threads,
                    Computation = Computation.Exact,
                }
            )
            .Fit(_train);
}
