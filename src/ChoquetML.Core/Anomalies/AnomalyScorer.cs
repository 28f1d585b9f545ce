namespace ChoquetML.Core.Anomalies;

/// <summary>A row to score.</summary>
/// <param name="Values">Its value of each feature.</param>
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

    public float Score(AnomalyQuery query) =>
        Combine(scale.Score(Around(query)), unseen.Surprisal(query.Values, query.Stored is not null));

    public (Remoteness Remoteness, List<int> Neighbors) Around(AnomalyQuery query) =>
        reference.Around(
            query.Values,
            query.Stored is { } row
                ? _placeOfEqual.GetValueOrDefault(equalRows.GroupOf[row], ReferenceRows.None)
                : ReferenceRows.None
        );
}
