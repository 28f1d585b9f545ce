using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Paper.Neighbors;

namespace ChoquetML.Core.Paper.Knn;

/// <summary>The distance of a <see cref="KnnModel"/>, with the shortlists that its searches go through.</summary>
internal sealed class KnnDistance(FeatureSpace space, Metric metric, Shortlist[] shortlists) : IModelDistance
{
    public MonotoneMeasure Measure => metric.Measures.Fitted;

    public MonotoneMeasure IntegratedMeasure => metric.Measures.Mixed;

    public double[] PointOf(ReadOnlySpan<float> row) => space.Project(row);

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound) => metric.Similarity(x, y, bound);

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Contributions(x, y);

    public IRowSearch Index(RowMatrix<double> points) => new PointIndex(points, metric, shortlists);
}
