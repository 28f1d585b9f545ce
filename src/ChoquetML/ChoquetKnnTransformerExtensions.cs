using ChoquetML;

namespace Microsoft.ML;

/// <summary>Finds the Choquet nearest-neighbour steps of a fitted or loaded pipeline.</summary>
public static class ChoquetKnnTransformerExtensions
{
    /// <summary>The model inside a transformer, however deeply its chains are nested.</summary>
    /// <exception cref="ArgumentException">The transformer has no such model, or several.</exception>
    public static ChoquetKnnModelParameters GetChoquetKnnModel(this ITransformer transformer) =>
        transformer.GetChoquetKnnTransformers() switch
        {
            [var only] => only.Model,
            [] => throw new ArgumentException(
                "The transformer has no ChoquetKnn or ChoquetKnnAuto step. Pass the whole fitted or loaded pipeline.",
                nameof(transformer)
            ),
            var several => throw new ArgumentException(
                Text.Of(
                    $"The transformer has {several.Count} Choquet models. Choose one from GetChoquetKnnTransformers(), and take its Model."
                ),
                nameof(transformer)
            ),
        };

    /// <summary>Every Choquet step inside a transformer, in the order in which they are applied.</summary>
    public static IReadOnlyList<ChoquetKnnTransformer> GetChoquetKnnTransformers(this ITransformer transformer)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        return transformer switch
        {
            ChoquetKnnTransformer step => [step],
            IEnumerable<ITransformer> chain => [.. chain.SelectMany(GetChoquetKnnTransformers)],
            _ => [],
        };
    }
}
