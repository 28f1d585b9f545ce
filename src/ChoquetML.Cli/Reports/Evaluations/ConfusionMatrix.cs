using System.Text.Json.Nodes;
using ChoquetML.Cli.Experiments.Scores;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>How many rows of each class were predicted as each class, summed over the repeats.</summary>
internal sealed class ConfusionMatrix
{
    // Listing the zeros of 10,000 classes would take gigabytes.
    private const int MostClassesWithZeros = 100;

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

    /// <summary>Those classes, and a last column for rows without a prediction if there are any.</summary>
    public IReadOnlyList<int> Columns =>
        _timesPredicted.ContainsKey(ConfusionCounts.NoClass) ? [.. Classes, ConfusionCounts.NoClass] : Classes;

    /// <summary>What a title must add for its counts to be understood.</summary>
    public string Summing => _repeats.Count > 1 ? $", summed over {_repeats.Count} repeats" : "";

    /// <summary>The cells off the diagonal that are not 0, largest first.</summary>
    public IEnumerable<(int Actual, int Predicted)> Mistakes =>
        _cells.Keys.Where(cell => cell.Actual != cell.Predicted).OrderByDescending(cell => _cells[cell]).ThenBy(cell => cell);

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
        var filled = _cells
            .Keys.Where(cell => cell.Predicted != ConfusionCounts.NoClass)
            .ToLookup(cell => cell.Actual, cell => cell.Predicted);
        JsonObject Row(int actual) =>
            ByClass(Classes.Count <= MostClassesWithZeros ? Classes : [.. filled[actual].Order()], code => this[actual, code]);

        return new()
        {
            ["recall"] = ByClass(Tested, code => Json.Number(Recall(code))),
            ["precision"] = ByClass(Classes, code => Json.Number(Precision(code))),
            ["confusionMatrix"] = ByClass(Tested, Row),
        };
    }

    private JsonObject ByClass(IReadOnlyList<int> codes, Func<int, JsonNode?> value) =>
        Json.Map(codes.Select(NameOf), place => value(codes[place]));
}
