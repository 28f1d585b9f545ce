using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Tests;

internal static class IntegratedMeasures
{
    /// <summary>The measure that a model's distance integrates: the fitted one mixed with its dual, or for Auto the dual.</summary>
    public static MonotoneMeasure IntegratedMeasure(this ChoquetKnnModelParameters model) =>
        model.Contents.Fitted is KnnModel knn ? knn.Index.Metric.Measures.Mixed : model.Measure.Dual();
}
