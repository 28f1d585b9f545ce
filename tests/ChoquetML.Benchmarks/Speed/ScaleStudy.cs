using System.Diagnostics;

namespace ChoquetML.Benchmarks;

/// <summary>
/// Long, wide and tied generated data with default options. Each case has its own process, so that peak memory is its own.
/// </summary>
internal static class ScaleStudy
{
    public const string CaseCommand = "scale-case";

    private const int Queries = 500;
    private const int Continuous = 1 << 24;

    private static readonly Dictionary<string, (int Rows, int Features, int Levels)> Shapes = new()
    {
        ["100,000 × 10"] = (100_000, 10, Continuous),
        ["1,000,000 × 10"] = (1_000_000, 10, Continuous),
        ["1,000,000 × 10, binary"] = (1_000_000, 10, 2),
        ["100,000 × 50"] = (100_000, 50, Continuous),
        ["1,000 × 120"] = (1000, 120, Continuous),
        ["2,000 × 1,000"] = (2000, 1000, Continuous),
    };

    private static readonly string[] Regressions = ["1,000,000 × 10|Auto, regression", "2,000 × 1,000|Auto, regression"];

    public static void Run()
    {
        Markdown.Header("data", "trainer", "fit, s", "query, ms", "load, s", "peak memory, MB", "exact", "accuracy, or R²");
        foreach (
            string name in Shapes.Keys.SelectMany(shape => new[] { $"{shape}|ChoquetKnn", $"{shape}|Auto" }).Concat(Regressions)
        )
        {
            using var child = Process.Start(Environment.ProcessPath!, [CaseCommand, name]);
            child.WaitForExit();
        }
    }

    public static void RunCase(string name)
    {
        var (rows, features, levels) = Shapes[name.Split('|')[0]];
        var ml = new MLContext();
        var test = Generate(ml, Queries, features, levels, seed: 2);
        IEstimator<ChoquetKnnTransformer> trainer = name.Split('|')[1] switch
        {
            "ChoquetKnn" => ml.MulticlassClassification.Trainers.ChoquetKnn(),
            "Auto" => ml.MulticlassClassification.Trainers.ChoquetKnnAuto(),
            _ => ml.Regression.Trainers.ChoquetKnnAuto(nameof(DataSet.Example.Target)),
        };
        var (model, fit) = Timing.Of(() => trainer.Fit(Generate(ml, rows, features, levels, seed: 1)));

        double QualityOn(IDataView data) =>
            model.Model.IsRegression
                ? ml.Regression.Evaluate(model.Transform(data), nameof(DataSet.Example.Target)).RSquared
                : ml.MulticlassClassification.Evaluate(model.Transform(data)).MicroAccuracy;

        // Other rows first, so that compiling the code is not timed.
        QualityOn(Generate(ml, Queries, features, levels, seed: 3));
        var (quality, predict) = Timing.Of(() => QualityOn(test));
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        using var zip = new MemoryStream();
        ml.Model.Save(model, null, zip);
        double load = Timing.Of(() => ml.Model.Load(zip, out _)).Seconds;
        Markdown.Row([
            .. name.Split('|'),
            $"{fit:F1}",
            $"{predict * 1e3 / Queries:F2}",
            $"{load:F1}",
            $"{peak / 1e6:N0}",
            model.Model.IsExact ? "yes" : "no",
            $"{quality:F2}",
        ]);
    }

    /// <summary>Uniform features, of which the first three decide the class.</summary>
    private static IDataView Generate(MLContext ml, int rows, int features, int levels, int seed)
    {
        IEnumerable<DataSet.Example> Examples()
        {
            var (random, example) = (new Random(seed), new DataSet.Example { Features = new float[features] });
            for (int row = 0; row < rows; row++)
            {
                for (int feature = 0; feature < features; feature++)
                {
                    example.Features[feature] = random.Next(levels) / (levels - 1f);
                }

                example.Target = example.Features[0] + example.Features[1] + example.Features[2];
                example.Label = example.Target > 1.5 ? 1u : 0;
                yield return example;
            }
        }

        return ml.Data.LoadFromEnumerable(Examples(), DataSet.SchemaOf(features, classes: 2));
    }
}
