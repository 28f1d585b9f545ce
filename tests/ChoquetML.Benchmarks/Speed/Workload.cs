using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using static ChoquetML.Benchmarks.Processes;

namespace ChoquetML.Benchmarks;

/// <summary>Seconds for a fit and for one query: the first time in a fresh process, and the best of later times.</summary>
internal sealed record Times(double ColdFit, double ColdQuery, double WarmFit, double WarmQuery);

/// <summary>A seeded 80/20 split of a data set as two files. The test rows are repeated to make enough queries.</summary>
internal sealed class Workload : IDisposable
{
    public const string CaseCommand = "speed-case";

    private const string Python = "/usr/bin/python3";
    private const int WarmRuns = 3;
    private const int FreshProcesses = 3;

    // A run that has taken this long was mostly warm itself.
    private const double LongRunSeconds = 0.7;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly string _file;
    private readonly int _queries;

    public Workload(string relativePath, int queries, int mostRows = int.MaxValue)
    {
        _file = ReferenceData.Dataset(relativePath);
        _queries = queries;
        string[] lines = File.ReadAllLines(_file);
        new Random(0).Shuffle(lines.AsSpan(1));
        lines = [lines[0], .. lines.Skip(1).Take(mostRows)];
        int cut = 1 + ((lines.Length - 1) * 4 / 5);
        File.WriteAllLines(Training, lines[..cut]);
        File.WriteAllLines(
            Queries,
            [lines[0], .. Enumerable.Range(0, queries).Select(query => lines[cut + (query % (lines.Length - cut))])]
        );
        Shape = $"{cut - 1:N0} × {lines[0].Count(',')}";
    }

    public string Name => Path.GetFileNameWithoutExtension(_file);

    public string Shape { get; }

    private string Training => Path.Combine(_folder.FullName, "rows.csv");

    private string Queries => Path.Combine(_folder.FullName, "queries.csv");

    public static IEstimator<ITransformer> OnOneThread(MLContext ml, string trainer) =>
        trainer == "Auto"
            ? ml.MulticlassClassification.Trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { NumberOfThreads = 1 })
            : ml.MulticlassClassification.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { NumberOfThreads = 1 });

    /// <summary>What <see cref="InLibrary"/> runs in its process.</summary>
    public static void RunCase(string trainingFile, string queryFile, string trainer)
    {
        var ml = new MLContext();
        var (training, queries) = (DataSet.Read(trainingFile).View(ml), DataSet.Read(queryFile));
        var queryView = queries.View(ml);
        var estimator = OnOneThread(ml, trainer);
        double Best(double cold, Func<object> work) =>
            Enumerable.Range(0, cold > LongRunSeconds ? 1 : WarmRuns).Min(_ => Timing.Of(work).Seconds);

        var (model, fit) = Timing.Of(() => estimator.Fit(training));
        double predict = Timing.Of(() => DataSet.ScoreAll(model, queryView)).Seconds;
        double warmFit = Best(fit, () => estimator.Fit(training));
        double warmPredict = Best(predict, () => DataSet.ScoreAll(model, queryView));
        Console.WriteLine(
            JsonSerializer.Serialize(new Times(fit, predict / queries.Rows.Length, warmFit, warmPredict / queries.Rows.Length))
        );
    }

    /// <summary>Through the library, in a program with the runtime's default settings.</summary>
    public Times InLibrary(string trainer)
    {
        var median = MediansOf(Environment.ProcessPath!, CaseCommand, Training, Queries, trainer);
        return new(
            median(nameof(Times.ColdFit)),
            median(nameof(Times.ColdQuery)),
            median(nameof(Times.WarmFit)),
            median(nameof(Times.WarmQuery))
        );
    }

    /// <summary>Through the tool that <c>CHOQUETML_TOOL</c> names, which is always cold; NaN without one.</summary>
    public (double Fit, double Query) InTool(string trainer)
    {
        if (Tool is not { } tool)
        {
            return (double.NaN, double.NaN);
        }

        string[] command =
        [
            "evaluate",
            Training,
            "--test",
            Queries,
            "--task",
            "classification",
            "--threads",
            "1",
            "--format",
            "json",
            "--distance",
            trainer == "Auto" ? "auto" : "choquet",
        ];
        var median = MediansOf(tool, command);
        return (median("fitSeconds"), median("predictSeconds") / _queries);
    }

    /// <summary>Seconds for one query of FAISS's flat scan.</summary>
    public double InFaiss() =>
        double.Parse(
            Run(Python, Path.Combine(AppContext.BaseDirectory, "Speed", "time_scan.py"), Training, Queries),
            CultureInfo.InvariantCulture
        );

    /// <summary>
    /// The fastest Manhattan search of scikit-learn and FAISS for one query, and the paper's method in NumPy for all subsets, on
    /// another split of the same size.
    /// </summary>
    public (string Name, double Query, double AllSubsets) InPeers()
    {
        var peers = JsonDocument
            .Parse(Run(Python, Path.Combine(ReferenceData.Root, "reference", "time_peers.py"), _file, _folder.FullName))
            .RootElement;
        var fastest = peers.GetProperty("manhattan_us").EnumerateObject().MinBy(peer => peer.Value.GetDouble());
        return (fastest.Name, fastest.Value.GetDouble() / 1e6, peers.GetProperty("all_subsets_s").GetDouble());
    }

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Runs a program several times, and gives the median of any number in the JSON that it prints.</summary>
    private static Func<string, double> MediansOf(string program, params string[] arguments)
    {
        JsonElement[] results =
        [
            .. Enumerable.Range(0, FreshProcesses).Select(_ => JsonDocument.Parse(Run(program, arguments)).RootElement),
        ];
        return name => results.Select(result => result.GetProperty(name).GetDouble()).Median();
    }
}
