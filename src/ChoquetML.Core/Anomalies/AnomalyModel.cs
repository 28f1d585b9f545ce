using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.PostFit.Uncertainty;

namespace ChoquetML.Core.Anomalies;

/// <summary>A nearest-neighbour anomaly detector, whose threshold is a conformal quantile of its rows' own scores.</summary>
/// <param name="leftOut">The reference rows' scores, each without itself, in ascending order.</param>
internal sealed class AnomalyModel(
    StoredRows stored,
    AnomalySettings settings,
    AnomalySpace space,
    AnomalyScorer scorer,
    float[] leftOut,
    FitReport report
) : IRowModel
{
    /// <summary>What <see cref="IRowScorer.Predict"/> returns for a row above the threshold.</summary>
    public const int Alarm = 1;

    private IRowSearch? _search;
    private object? _lock;

    public ModelKind Kind => ModelKind.Anomaly;

    public StoredRows Stored => stored;

    public AnomalySettings Settings { get; } = settings;

    public AnomalySpace Space { get; } = space;

    public AnomalyScorer Scorer => scorer;

    public FitReport Report => report;

    public float Threshold { get; } =
        (float)
            Math.Min(leftOut[^1], new ConformalQuantiles(leftOut.Select(score => (double)score)).At(1 - settings.FalseAlarmRate));

    public int NumberOfNeighbors => Math.Min(ReferenceRows.NearRows, Stored.Count);

    /// <summary>A list of similar rows is for people, who do not want a thousand ties.</summary>
    public TieRule Ties => TieRule.First;

    public IModelDistance Distance { get; } = new KnnDistance(space.Scaling, space.ToMetric(), shortlists: []);

    public IRowSearch TrainingSearch =>
        LazyInitializer.EnsureInitialized(ref _search, ref _lock, () => Distance.Index(Space.Scaling.Project(stored.Values)));

    public static AnomalyModel Read(ModelReader reader, StoredRows stored)
    {
        var settings = AnomalySettings.Read(reader);
        var space = AnomalySpace.Read(reader, stored.Categorical);
        int[] rows = reader.Array("reference rows", null, 0, stored.Count - 1);
        ModelReader.RequireAscending(rows, fewest: 1, "reference rows");
        var scale = RemotenessScale.Read(reader, rows.Length);
        float[] leftOut = reader.Array("scores", rows.Length, float.MinValue, float.MaxValue);
        Array.Sort(leftOut);

        var equal = stored.Values.GroupEqualRows();
        var counted = stored.Values.TakeRows(RepeatedRows.Counted(stored.Values, equal, space.Copies.Firsts()));
        var reference = new ReferenceRows(stored.Values, rows, space);
        var scorer = new AnomalyScorer(reference, scale, new UnseenValues(counted, stored.Categorical), equal);
        return new AnomalyModel(stored, settings, space, scorer, leftOut, FitReport.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        Settings.Write(writer);
        Space.Write(writer);
        writer.Array<int>(Scorer.Reference.Rows);
        Scorer.Scale.Write(writer);
        writer.Array<float>(leftOut);
        Report.Write(writer);
    }

    public IRowScorer CreateScorer() => new RowScorer(this);

    /// <summary>The share of the reference rows that score lower.</summary>
    public float NoveltyOf(float score) =>
        Sorting.FirstWhere(leftOut.Length, place => leftOut[place] >= score) / (float)leftOut.Length;

    public AnomalyQuery QueryOf(int row) => new(Stored.Values[row].ToArray(), row);

    /// <summary>The most similar rows, without the query itself.</summary>
    public Neighbor[] NeighborsOf(AnomalyQuery query) =>
        query.Stored is { } own
            ? TrainingSearch.Search(TrainingSearch.PointOfRow(own), NumberOfNeighbors, Ties, row => row != own)
            : TrainingSearch.Search(Distance.PointOf(query.Values), NumberOfNeighbors, Ties);

    private sealed class RowScorer(AnomalyModel model) : IRowScorer
    {
        private AnomalyQuery _last;

        public int Predict(ReadOnlySpan<float> row, Span<float> scores)
        {
            _last = new AnomalyQuery(row.ToArray());
            scores[0] = model.Scorer.Score(_last);
            return scores[0] > model.Threshold ? Alarm : 0;
        }

        public ReadOnlySpan<Neighbor> Neighbors() => model.NeighborsOf(_last);
    }
}

/// <summary>A row to score.</summary>
/// <param name="Stored">Its place among the stored rows, if it is one of them and is to be judged without itself.</param>
internal readonly record struct AnomalyQuery(float[] Values, int? Stored = null);

/// <summary>The anomaly score: a row's standardised remoteness, plus the surprisal of a value never seen. Thread-safe.</summary>
internal sealed class AnomalyScorer(ReferenceRows reference, RemotenessScale scale, UnseenValues unseen, Grouping equalRows)
{
    // Equal rows are interchangeable, so a stored row is left out by leaving out any reference row that equals it.
    private readonly Dictionary<int, int> _placeOfEqual = reference
        .Rows.Select((row, place) => (Group: equalRows.GroupOf[row], Place: place))
        .DistinctBy(each => each.Group)
        .ToDictionary();

    public ReferenceRows Reference => reference;

    public RemotenessScale Scale => scale;

    public UnseenValues Unseen => unseen;

    /// <summary>However central a row is otherwise, that does not excuse a value that was never seen.</summary>
    public static float Combine(double remoteness, double surprisal) =>
        (float)Math.Clamp(surprisal > 0 ? Math.Max(0, remoteness) + surprisal : remoteness, float.MinValue, float.MaxValue);

    public float Score(AnomalyQuery query) => Score(query.Values, Around(query), query.Stored is not null);

    public float Score(ReadOnlySpan<float> row, Surroundings around, bool isStored) =>
        Combine(scale.Score(around), unseen.Surprisal(row, isStored));

    public Surroundings Around(AnomalyQuery query) =>
        reference.Around(
            query.Values,
            query.Stored is { } row && _placeOfEqual.TryGetValue(equalRows.GroupOf[row], out int place) ? place : null
        );
}
