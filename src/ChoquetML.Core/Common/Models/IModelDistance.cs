using ChoquetML.Core.Common.Distances;

namespace ChoquetML.Core.Common.Models;

/// <summary>A model's distance. It works on points, whose coordinates and their number are the model's own business.</summary>
internal interface IModelDistance
{
    /// <summary>The measure on the features that explanations describe. It weighs 1.</summary>
    MonotoneMeasure Measure { get; }

    /// <summary>The measure on the features that the distance integrates.</summary>
    MonotoneMeasure IntegratedMeasure { get; }

    double[] PointOf(ReadOnlySpan<float> row);

    double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    /// <inheritdoc cref="MetricAnalysis.Similarity"/>
    double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound);

    /// <inheritdoc cref="MetricAnalysis.Contributions"/>
    double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    IRowSearch Index(RowMatrix<double> points);
}
