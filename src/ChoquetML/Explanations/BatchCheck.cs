namespace ChoquetML;

/// <summary>A batch that is unlike the training rows, in a way that changes the answers.</summary>
public sealed class StrangeBatch
{
    internal StrangeBatch(double share, (FeatureInfo Feature, double Effect)[] drift)
    {
        Share = share;
        Drift = drift;
        Features = Array.AsReadOnly(Array.ConvertAll(drift, each => each.Feature));
    }

    /// <summary>The share of its rows whose novelty is above 0.95, estimated from a few dozen. It is usually 5%.</summary>
    public double Share { get; }

    /// <summary>The features that have drifted, or else those that make its rows strange, the most important first.</summary>
    public IReadOnlyList<FeatureInfo> Features { get; }

    /// <summary>How far each one's drift moves the answers, over how much those vary; NaN if it only makes rows strange.</summary>
    internal (FeatureInfo Feature, double Effect)[] Drift { get; }
}

/// <summary>Keeps an even sample of a batch of any length, and holds it against the training rows.</summary>
internal sealed class BatchCheck(ModelContents model)
{
    private const int MostRows = 4096;

    private List<(float[] Query, bool IsOfNewGroup)> _kept = [];
    private long _spacing = 1;
    private long _rows;

    private float[][] Queries => [.. _kept.Select(row => row.Query)];

    private ModelContents Answering => 2 * _kept.Count(row => row.IsOfNewGroup) > _kept.Count ? model.ForNewGroups : model;

    /// <summary>Adds rows as the trainer gets them. Only those of the sample are read.</summary>
    public void Add(IDataView rows, string features)
    {
        using var cursor = rows.OpenCursor([rows.Schema[features], .. model.IdColumnsIn(rows.Schema)]);
        var readId = model.IdReaderOf(cursor);
        var vector = new DenseReader(cursor, rows.Schema[features]);
        while (cursor.MoveNext())
        {
            Add(() => model.Collapse(vector.Read(), nameof(rows)), readId);
        }
    }

    /// <param name="read">Gives the row as a query; null if it cannot be scored.</param>
    public void Add(Func<float[]?> read, Func<string>? readId = null)
    {
        if (_rows++ % _spacing == 0 && read() is { } query)
        {
            _kept.Add((query, model.NewGroups?.Includes(query, readId?.Invoke()) == true));
        }

        if (_kept.Count == MostRows)
        {
            _spacing *= 2;
            _kept = [.. _kept.Where((_, place) => place % 2 == 0)];
        }
    }

    /// <summary>Null if the batch is like the training rows. Later dates and new groups are to be expected, and do not count.</summary>
    public StrangeBatch? Run()
    {
        var features = model.Layout.Features;
        string?[] expected = [.. model.Fitted.Training.Times.Select(time => time.Name), model.GroupColumn];
        int[] tested = Array.FindAll(Sorting.Identity(features.Count), place => !expected.Contains(features[place].ColumnName));
        var (answering, queries) = (Answering, Queries);
        var drifted = new FeatureDrift(answering.Fitted, queries).Among(tested);
        var (share, causes) = answering.Uncertainty.Glance(queries, Execution.Serial);

        // Where no single feature has moved, rows can still be strange by their combinations.
        drifted = drifted is [] ? Array.ConvertAll(causes ?? [], feature => (feature, double.NaN)) : drifted;
        return drifted is [] && causes is null
            ? null
            : new(share, [.. drifted.Select(each => (features[each.Feature], each.Effect))]);
    }

    /// <summary>What the model expects of itself on rows like these.</summary>
    public IEnumerable<Trial> Trials() => Answering.Uncertainty.TrialsFor(Queries);
}
