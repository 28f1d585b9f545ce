using ChoquetML.Core.Distances;
using ChoquetML.Core.Neighbors;

namespace ChoquetML.Core.Models;

/// <summary>The distance of a <see cref="KnnModel"/>, with the shortlists that its searches go through.</summary>
internal sealed class KnnDistance(FeatureSpace space, Metric metric, Shortlist[] shortlists) : IModelDistance
{
    public MonotoneMeasure Measure => metric.Measures.Fitted;

    public MonotoneMeasure IntegratedMeasure => metric.Measures.Mixed;

    public double[] PointOf(ReadOnlySpan<float> row) => space.Project(row);

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound) => metric.Similarity(x, y, bound);

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Contributions(x, y);

    public IRowSearch Index(Table<double> points) => new PointIndex(points, metric, shortlists);
}
