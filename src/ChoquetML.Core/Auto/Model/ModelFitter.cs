using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.Auto.Model;

/// <summary>Fits the kind of model that some settings ask for.</summary>
internal static class ModelFitter
{
    /// <inheritdoc cref="KnnFitter.Fit"/>
    public static IFittedModel Fit(TrainingRows training, FitSettings settings, Execution execution) =>
        settings.IsAuto ? AutoFitter.Fit(training, settings, execution) : KnnFitter.Fit(training, settings, execution);
}
