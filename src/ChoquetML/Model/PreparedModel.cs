using ChoquetML.Core.PostFit.Attribution;
using ChoquetML.Core.PostFit.Uncertainty;

namespace ChoquetML.Model;

/// <summary>A model with what is worked out from it when first needed, and then kept. Thread-safe.</summary>
internal sealed class PreparedModel(IRowModel model)
{
    private QuickShapley? _pushes;
    private object? _lock;

    public IRowModel Model => model;

    /// <summary>Null for a model without labels.</summary>
    public UncertaintyEstimator? Uncertainty { get; } = model is IFittedModel labelled ? new(labelled) : null;

    public QuickShapley PushesOn(IFittedModel fitted, Execution execution) =>
        LazyInitializer.EnsureInitialized(ref _pushes, ref _lock, () => new QuickShapley(fitted, execution));
}
