using ChoquetML;
using ChoquetML.Scoring;

namespace Microsoft.ML;

/// <summary>Finds and changes the Choquet nearest-neighbour steps of a fitted or loaded pipeline.</summary>
public static class ChoquetKnnTransformerExtensions
{
    /// <summary>The model inside a transformer, however deeply its chains are nested.</summary>
    /// <exception cref="ArgumentException">The transformer has no such model, or several.</exception>
    public static ChoquetKnnModelParameters GetChoquetKnnModel(this ITransformer transformer) =>
        transformer.GetChoquetKnnTransformers() switch
        {
            [var only] => only.Model,
            [] => throw NoStep(nameof(transformer)),
            var several => throw new ArgumentException(
                $"The transformer has {several.Count} Choquet models. Choose one from GetChoquetKnnTransformers(), and take its Model.",
                nameof(transformer)
            ),
        };

    /// <summary>Every Choquet step inside a transformer, in the order in which they are applied.</summary>
    public static IReadOnlyList<ChoquetKnnTransformer> GetChoquetKnnTransformers(this ITransformer transformer)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        return [.. Pipelines.StepsOf(transformer).OfType<ChoquetKnnTransformer>()];
    }

    /// <summary>
    /// The same pipeline with its Choquet steps changed, as in <c>model.WithChoquetKnn(knn => knn.WithCoverage(0.9))</c>. Every
    /// step keeps its <see cref="TransformerScope"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The transformer has no such step; or the change moves a threshold before a calibrator, or gives two models that have
    /// their own scores a column of the same name.
    /// </exception>
    public static ITransformer WithChoquetKnn(
        this ITransformer transformer,
        Func<ChoquetKnnTransformer, ChoquetKnnTransformer> change
    )
    {
        ArgumentNullException.ThrowIfNull(change);
        return transformer.GetChoquetKnnTransformers().Count > 0
            ? Pipelines.Change(transformer, change)
            : throw NoStep(nameof(transformer));
    }

    private static ArgumentException NoStep(string name) =>
        new("The transformer has no ChoquetKnn or ChoquetKnnAuto step. Pass the whole fitted or loaded pipeline.", name);
}
