namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>How many rows of each class were predicted as each class, summed over the repeats.</summary>
internal sealed class ConfusionMatrix
{
    // Listing the zeros of 10,000 classes would take gigabytes.
    private const int MostClassesWithZeros = 100;
    private const int MostInTerminal = 20;
    private const int MostOnPage = 26;
    private const int MostWithoutList = 12;
    private const int MostMistakes = 10;
    private const double LeastShade = 0.08;

    private readonly IReadOnlyList<ClassScorecard> _repeats;
    private readonly Dictionary<(int Actual, int Predicted), long> _cells;
    private readonly Dictionary<int, long> _timesPredicted;

    public ConfusionMatrix(IReadOnlyList<ClassScorecard> repeats)
    {
        _repeats = repeats;
        var all = repeats.SelectMany(card => card.Model.Cells);
        _cells = new(all.AggregateBy(cell => cell.Key, 0L, (sum, cell) => sum + cell.Value));
        _timesPredicted = new(_cells.AggregateBy(cell => cell.Key.Predicted, 0L, (sum, cell) => sum + cell.Value));
        Tested = [.. repeats[0].Model.TestedClasses];
        Classes = [.. Tested.Union(_timesPredicted.Keys).Where(code => code != ConfusionCounts.NoClass).Order()];
    }

    /// <summary>The classes that have test rows.</summary>
    public IReadOnlyList<int> Tested { get; }

    /// <summary>The classes that have test rows or were predicted.</summary>
    public IReadOnlyList<int> Classes { get; }

    private string Summing => _repeats.Count > 1 ? $", summed over {_repeats.Count} repeats" : "";

    public long this[int actual, int predicted] => _cells.GetValueOrDefault((actual, predicted));

    public string NameOf(int code) => code == ConfusionCounts.NoClass ? "(no prediction)" : _repeats[0].Classes[code];

    public int RowsOf(int code) => _repeats[0].Model.RowsOf(code);

    /// <summary>The share of one class's rows that were predicted as another.</summary>
    public double Share(int actual, int predicted) => this[actual, predicted] / ((double)RowsOf(actual) * _repeats.Count);

    public double Recall(int code) => Share(code, code);

    /// <summary>The share of a class's predictions that were right; NaN if there were none.</summary>
    public double Precision(int code) => this[code, code] / (double)_timesPredicted.GetValueOrDefault(code);

    public JsonObject ToJson()
    {
        var answered = _cells.Keys.Where(cell => cell.Predicted != ConfusionCounts.NoClass);
        var filled = answered.ToLookup(cell => cell.Actual, cell => cell.Predicted);
        JsonObject Row(int actual) =>
            ByClass(Classes.Count <= MostClassesWithZeros ? Classes : [.. filled[actual].Order()], code => this[actual, code]);

        return new()
        {
            ["recall"] = ByClass(Tested, code => Json.Number(Recall(code))),
            ["precision"] = ByClass(Classes, code => Json.Number(Precision(code))),
            ["confusionMatrix"] = ByClass(Tested, Row),
        };
    }

    public Block?[] ToSections() =>
        [
            Classes.Count <= MostInTerminal ? Counts() : new PageOnly(Counts()),
            Classes.Count <= MostWithoutList ? null : Mistakes(),
        ];

    private Section Counts()
    {
        Cell At(int actual, int predicted)
        {
            double depth = this[actual, predicted] == 0 ? 0 : LeastShade + ((1 - LeastShade) * Share(actual, predicted));
            return new($"{this[actual, predicted]}", Shade: actual == predicted ? depth : -depth);
        }

        int[] shown = [.. Classes.OrderByDescending(RowsOf).Take(MostOnPage).Order()];
        int[] columns = _timesPredicted.ContainsKey(ConfusionCounts.NoClass) ? [.. shown, ConfusionCounts.NoClass] : shown;
        return new(
            $"Confusion matrix{Summing}: the actual class down, the predicted class across",
            new Matrix([.. shown.Select(NameOf)], [.. columns.Select(NameOf)], (row, place) => At(shown[row], columns[place])),
            new Caption("Blue is right and orange is wrong; the deeper, the larger the share of the actual class."),
            shown.Length < Classes.Count ? $"These are the {shown.Length} commonest of {Classes.Count:N0} classes." : null
        );
    }

    private Section Mistakes()
    {
        string Percent(int actual, int predicted) => Wording.Percent(Share(actual, predicted));
        Cell[] Row(int actual, int predicted) =>
            [NameOf(actual), Cell.Name(NameOf(predicted)), $"{this[actual, predicted]}", Percent(actual, predicted)];

        var wrong = _cells.Keys.Where(cell => cell.Actual != cell.Predicted);
        var cells = wrong.OrderByDescending(cell => _cells[cell]).ThenBy(cell => cell);
        string[] headings = ["actual", "predicted", "rows", "share of the class"];
        var grid = Grid.Of(headings, cells, cell => Row(cell.Actual, cell.Predicted), MostMistakes);
        return new($"Commonest mistakes{Summing}", grid);
    }

    private JsonObject ByClass(IReadOnlyList<int> codes, Func<int, JsonNode?> value) =>
        Json.Map(codes.Select(NameOf), place => value(codes[place]));
}
