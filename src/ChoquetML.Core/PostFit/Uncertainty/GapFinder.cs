namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Finds the values of a query that matter, and are empty or new though they hardly ever were in training. Thread-safe.</summary>
internal sealed class GapFinder
{
    // With this many, the neighbours of a row that lacks a value lack it too, and show what that costs.
    private const int UsualEmptyRows = 20;

    // Each set of gaps has a calibration of its own, so those that add less than this to the squared error are passed over.
    private const double LeastShareOfError = 0.02;
    private const int TrialRows = 100;

    private readonly IFittedModel _model;
    private readonly Func<float, bool>[] _isGap;
    private readonly Lazy<Grouping> _copies;
    private readonly Memo<int, bool> _matters;

    public GapFinder(IFittedModel model)
    {
        _model = model;
        _isGap = [.. Enumerable.Range(0, model.Training.Values.Columns).Select(column => GapTest(model.Training, column))];
        _copies = new(() => ColumnCopies.Find(model.Training, Execution.Serial).Groups);
        _matters = new(Matters);
    }

    public int[] In(float[] query) =>
        [.. Enumerable.Range(0, _isGap.Length).Where(column => _isGap[column](query[column]) && _matters[column])];

    private static Func<float, bool> GapTest(TrainingRows training, int column)
    {
        float[] values = training.Values.Column(column);
        if (Array.TrueForAll(values, value => value.Equals(values[0])))
        {
            return _ => false;
        }

        bool isEmptyRare = values.Count(value => training.IsEmpty(column, value)) < UsualEmptyRows;
        var counts = training.Categorical[column] ? values.CountBy(value => value).ToDictionary() : [];

        // Where most values stand alone, as texts do, the rows that were left out had new ones too.
        bool isNewRare = counts.Count > 0 && 2 * counts.Count(each => each.Value == 1) < values.Length;
        var known = isNewRare ? counts.Keys.ToHashSet() : null;
        return value => training.IsEmpty(column, value) ? isEmptyRare : known?.Contains(value) == false;
    }

    /// <summary>Its copies are blanked with it, since they may be missing together.</summary>
    private bool Matters(int column)
    {
        var (training, outcomes) = (_model.Training, _model.Training.Outcomes);
        int[] copies = [.. _copies.Value[_copies.Value.GroupOf[column]]];
        var predictor = _model.StandIn.CreatePredictor();
        var (whole, blanked) = (new float[outcomes.ClassCount], new float[outcomes.ClassCount]);
        var (change, error) = (0.0, 0.0);
        foreach (int row in Sorting.Shuffled(training.Count, new Random(0)).Where(_model.CanLeaveOut).Take(TrialRows))
        {
            predictor.TryPredictLeftOut(row, other => other != row, whole);
            predictor.TryPredictLeftOut(row, other => other != row, blanked, training.Blanked(row, copies));
            double TruthAt(int slot) =>
                outcomes.Task is Regression ? outcomes.Values[row]
                : slot == outcomes.ClassOf(row) ? 1
                : 0;
            change += whole.Zip(blanked, (own, other) => Math.Pow(own - other, 2)).Sum();
            error += whole.Select((score, slot) => Math.Pow(score - TruthAt(slot), 2)).Sum();
        }

        return change > LeastShareOfError * error;
    }
}
