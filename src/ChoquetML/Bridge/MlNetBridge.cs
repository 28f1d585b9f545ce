// ML.NET's internals are used in the folders Bridge and Loading only. MlNetInternals.txt lists them.
using System.Reflection;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]

namespace ChoquetML.Bridge;

/// <summary>Permutation feature importance looks for the internal interface in a chain of transformers.</summary>
internal interface IPermutableTransformer : ISingleFeaturePredictionTransformer;

/// <summary>Every call to an internal sits in a lambda, so that a missing member fails inside <see cref="Guard"/>.</summary>
internal static class MlNetBridge
{
    public static IHostEnvironment EnvironmentOf(TrainCatalogBase.CatalogInstantiatorBase catalog) =>
        Guard(() => CatalogUtils.GetEnvironment(catalog ?? throw new ArgumentNullException(nameof(catalog))));

    public static IHostEnvironment EnvironmentOf(TransformsCatalog catalog) =>
        Guard(() => CatalogUtils.GetEnvironment(catalog ?? throw new ArgumentNullException(nameof(catalog))));

    public static IHostEnvironment EnvironmentOf(DataOperationsCatalog data) => Guard(() => CatalogUtils.GetEnvironment(data));

    /// <summary>Whether the host's context has been told to stop, as AutoML does when a trial runs out of time.</summary>
    public static bool IsCancelled(IHost host) => Guard(() => host is ICancelable { IsCanceled: true });

    public static SchemaShape.Column Shape(
        string name,
        SchemaShape.Column.VectorKind kind,
        DataViewType itemType,
        bool isKey = false,
        SchemaShape? annotations = null
    ) => Guard(() => new SchemaShape.Column(name, kind, itemType, isKey, annotations));

    /// <summary>The scope of each step of a chain.</summary>
    public static TransformerScope[] ScopesOf(IEnumerable<ITransformer> chain) =>
        Guard(() =>
            chain is ITransformerChainAccessor stock ? stock.Scopes : [.. chain.Select(_ => TransformerScope.Everything)]
        );

    public static TrainCatalogBase.CrossValidationResult<T> FoldResult<T>(
        ITransformer model,
        T metrics,
        IDataView scored,
        int fold
    )
        where T : class => Guard(() => new TrainCatalogBase.CrossValidationResult<T>(model, metrics, scored, fold));

    /// <summary>The metrics of binary rows that all have one label. Those that need the other label too are NaN.</summary>
    public static CalibratedBinaryClassificationMetrics EvaluateOneClass(IDataView scored, string label, bool only) =>
        Guard(() =>
        {
            var evaluator = new BinaryClassifierEvaluator(new MLContext(), new() { MaxAucExamples = 0 });
            var metrics = evaluator.Evaluate(scored, label, "Score", "Probability", "PredictedLabel");
            string recall = only ? nameof(metrics.NegativeRecall) : nameof(metrics.PositiveRecall);
            string[] areas = [nameof(metrics.AreaUnderRocCurve), nameof(metrics.AreaUnderPrecisionRecallCurve)];
            foreach (string name in areas.Append(recall).Append(nameof(metrics.LogLossReduction)))
            {
                // The metrics have no setters, and no constructor that keeps the confusion matrix.
                var owner = metrics.GetType().GetProperty(name)!.DeclaringType!;
                var field = owner.GetField($"<{name}>k__BackingField", BindingFlags.NonPublic | BindingFlags.Instance);
                (field ?? throw new MissingFieldException(owner.Name, name)).SetValue(metrics, double.NaN);
            }

            return metrics;
        });

    public static T Guard<T>(Func<T> useInternals)
    {
        try
        {
            return useInternals();
        }
        catch (Exception error) when (error is MemberAccessException or TypeLoadException)
        {
            var version = typeof(MLContext).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>();
            throw new NotSupportedException(
                $"ML.NET {version?.InformationalVersion.Split('+')[0]} has changed internals that ChoquetML relies on. Update ChoquetML, or use Microsoft.ML 5.0.1 or 6.0.0. {error.Message}",
                error
            );
        }
    }
}
