namespace ChoquetML;

/// <summary>Everything that a fit learns: the training rows, their space, the distance and the votes. Immutable.</summary>
internal sealed class KnnModel(
    Table<float> rows,
    Outcomes outcomes,
    FeatureSpace space,
    PointIndex index,
    VoteRule votes,
    FitReport report
)
{
    /// <summary>The feature values as given, NaN where missing.</summary>
    public Table<float> Rows => rows;

    public Outcomes Outcomes { get; } = outcomes;

    public FeatureSpace Space => space;

    public PointIndex Index { get; } = index;

    public VoteRule Votes => votes;

    public FitReport Report => report;

    public Electorate Electorate { get; } = new(index.RowsOfPoint, outcomes);

    /// <summary>Restores a model. Nothing is fitted again: only the search tree is rebuilt.</summary>
    public static KnnModel Read(ModelReader reader, bool[] categorical, int classCount)
    {
        double[] values = reader.Array<double>(
            "labels",
            null,
            classCount == 0 ? float.MinValue : 0,
            classCount == 0 ? float.MaxValue : classCount - 1
        );
        ModelReader.Require(values.Length > 0 && (classCount == 0 || values.All(double.IsInteger)), "labels");
        var outcomes = new Outcomes(
            values,
            classCount,
            reader.Array("example weights", values.Length, VoteRule.LeastWeight, int.MaxValue)
        );
        var rows = new Table<float>(
            values.Length,
            categorical.Length,
            reader.Array<float>("training rows", (long)values.Length * categorical.Length)
        );
        ModelReader.Require(!rows.Values.Any(float.IsInfinity), "training rows");
        var space = FeatureSpace.Read(reader, categorical);
        var metric = Metric.Read(reader, space.Rule);
        var shortlists = reader.List("shortlists", 4, () =>
            new Shortlist(Metric.Read(reader, space.Rule), reader.Int("shortlist size"), reader.Int("shortlist size", 1))
        );
        var votes = VoteRule.Read(reader, rows.Rows, classCount);
        return new KnnModel(
            rows,
            outcomes,
            space,
            new PointIndex(space.Project(rows), metric, shortlists),
            votes,
            FitReport.Read(reader)
        );
    }

    public void Write(ModelWriter writer)
    {
        if (Index.Metric.Parts.Any(part => MeasureReader.NestingOf(part.Measure) > MeasureReader.DeepestNesting))
        {
            throw new NotSupportedException(
                "The measure is built from too many nested measures to be saved. Flatten it with MonotoneMeasure.FromTable(measure.ToTable())."
            );
        }

        writer.Array<double>(Outcomes.Values);
        writer.Array<double>(Outcomes.Weights);
        writer.Array<float>(rows.Values);
        space.Write(writer);
        Index.Metric.Write(writer);
        writer.List(Index.Shortlists, shortlist =>
        {
            shortlist.Metric.Write(writer);
            writer.Int(shortlist.Spare);
            writer.Int(shortlist.PerNeighbor);
        });
        Votes.Write(writer);
        report.Write(writer);
    }
}
