using System.IO.Compression;
using System.Text;

namespace ChoquetML.Tests;

internal sealed class Example
{
    public float[] Features { get; set; } = [];

    public float Label { get; set; }

    public float Weight { get; set; } = 1;
}

/// <summary>An ML.NET context that keeps its warnings, with shortcuts from arrays to models and scores.</summary>
internal sealed class Lab
{
    public Lab() =>
        Context.Log += (_, entry) =>
        {
            if (entry.Kind == Microsoft.ML.Runtime.ChannelMessageKind.Warning)
            {
                Warnings.Add(entry.RawMessage);
            }
            else if (entry.Kind == Microsoft.ML.Runtime.ChannelMessageKind.Info)
            {
                Notes.Add(entry.RawMessage);
            }
        };

    public MLContext Context { get; } = new(seed: 0);

    public List<string> Warnings { get; } = [];

    public System.Collections.Concurrent.ConcurrentBag<string> Notes { get; } = [];

    public static float[] Floats(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    public static SchemaDefinition SchemaOf(int features)
    {
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, features);
        return schema;
    }

    /// <summary>The probability of each class, or of true, or the predicted number.</summary>
    public static float[][] ScoresOf(IDataView scored) =>
        scored.Schema["Score"].Type is VectorDataViewType
            ? [.. scored.GetColumn<float[]>("Score")]
            :
            [
                .. scored
                    .GetColumn<float>(scored.Schema.GetColumnOrNull("Probability")?.Name ?? "Score")
                    .Select(score => new[] { score }),
            ];

    public static ChoquetKnnTransformer StepOf(ITransformer model) => model.GetChoquetKnnTransformers().Single();

    public static byte[] Zip(ITransformer model)
    {
        using var stream = new MemoryStream();
        new MLContext().Model.Save(model, null, stream);
        return stream.ToArray();
    }

    /// <summary>The unpacked bytes of a model's zip, to search for what it holds.</summary>
    public static string TextOf(ITransformer model)
    {
        using var zip = new ZipArchive(new MemoryStream(Zip(model)));
        return string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open(), Encoding.Latin1).ReadToEnd()));
    }

    public static ITransformer Load(byte[] zip) => new MLContext().Model.Load(new MemoryStream(zip), out _);

    public static ITransformer Reload(ITransformer model) => Load(Zip(model));

    public IDataView View(double[][] rows, IReadOnlyList<double>? labels = null, double[]? weights = null) =>
        Context.Data.LoadFromEnumerable(
            rows.Select(
                    (row, i) =>
                        new Example
                        {
                            Features = Floats(row),
                            Label = (float)(labels?[i] ?? 0),
                            Weight = (float)(weights?[i] ?? 1),
                        }
                )
                .ToArray(),
            SchemaOf(rows.Length == 0 ? 1 : rows[0].Length)
        );

    /// <summary>Keys follow the labels' values, so class c has slot c.</summary>
    public IEstimator<ITransformer> Keyed(IEstimator<ITransformer> trainer) =>
        Context
            .Transforms.Conversion.MapValueToKey(
                "Label",
                keyOrdinality: Microsoft.ML.Transforms.ValueToKeyMappingEstimator.KeyOrdinality.ByValue
            )
            .Append(trainer);

    public ChoquetKnnTransformer Classify(
        double[][] rows,
        int[] classes,
        ChoquetKnnTrainer.Options? options = null,
        double[]? weights = null
    ) => Fit(Context.MulticlassClassification.Trainers.ChoquetKnn(options ?? new()), rows, classes, weights);

    public ChoquetKnnTransformer Fit(
        IEstimator<ITransformer> trainer,
        double[][] rows,
        int[] classes,
        double[]? weights = null
    ) => StepOf(Keyed(trainer).Fit(View(rows, [.. classes.Select(label => (double)label)], weights)));

    public float[][] Score(ITransformer model, params double[][] queries) => ScoresOf(model.Transform(View(queries)));

    /// <summary>The class of each query; -1 for a missing label.</summary>
    public int[] Predict(ITransformer model, params double[][] queries) =>
        [.. model.Transform(View(queries)).GetColumn<uint>("PredictedLabel").Select(key => (int)key - 1)];
}
