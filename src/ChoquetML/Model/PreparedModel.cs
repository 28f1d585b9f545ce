using ChoquetML.Core.PostFit.Attribution;

namespace ChoquetML.Model;

/// <summary>A model with its calibration: what is read or worked out when it is first needed, and then kept. Thread-safe.</summary>
internal sealed class PreparedModel
{
    private readonly ModelReader? _savedPushes;
    private QuickShapley? _pushes;
    private object? _lock;

    /// <param name="reader">Stands where <see cref="WriteCalibration"/> began, if the model is being loaded.</param>
    public PreparedModel(IRowModel model, ModelReader? reader = null)
    {
        ModelReader? NextSection() => reader?.Version >= 4 && model.Kind == ModelKind.Auto ? reader.Section("calibration") : null;
        Model = model;
        Uncertainty = model is IFittedModel labelled ? new(labelled, NextSection(), NextSection()) : null;
        _savedPushes = NextSection();
    }

    public IRowModel Model { get; }

    /// <summary>Null for a model without labels.</summary>
    public UncertaintyEstimator? Uncertainty { get; }

    public QuickShapley PushesOn(IFittedModel fitted, Execution execution) =>
        LazyInitializer.EnsureInitialized(ref _pushes, ref _lock, () => new QuickShapley(fitted, execution, _savedPushes));

    /// <summary>Only Auto's is saved. That of the paper's trainer can take many times as long as its fit.</summary>
    public void WriteCalibration(ModelWriter writer, Execution execution)
    {
        if (Model is IFittedModel { Kind: ModelKind.Auto } auto)
        {
            Uncertainty!.Write(writer, execution);
            writer.Section(section => PushesOn(auto, execution).Write(section, execution));
        }
    }
}
