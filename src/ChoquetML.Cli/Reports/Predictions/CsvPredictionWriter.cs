using CsvHelper;

namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>Predictions as CSV that is safe to open in a spreadsheet.</summary>
internal sealed class CsvPredictionWriter : PredictionWriter
{
    private const string RowHeading = "row";
    private const string ClashPrefix = "input_";
    private const char SetSeparator = '|';

    private readonly TextWriter _text;
    private readonly CsvWriter _csv;
    private readonly List<(string Heading, Func<RowPrediction, string> Field)> _results;
    private readonly string[] _headings;

    public CsvPredictionWriter(TextWriter text, TrainedModel model, string[] keptNames, int reasons, INotices notices)
    {
        _text = text;
        _csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = Environment.NewLine }, leaveOpen: true);
        _results = [.. Answers(model.Knn), .. Additions(model.Knn, reasons)];
        string[] results = [.. _results.Select(result => result.Heading)];
        _headings = [RowHeading, .. WithoutClashes(keptNames, [RowHeading, .. results], notices), .. results];
    }

    /// <summary>Whether a person reads the text as it comes, so that even line breaks in cells are spelt out.</summary>
    public bool IsOnScreen { get; init; }

    public override void Flush()
    {
        _csv.Flush();
        _text.Flush();
    }

    public override void Dispose()
    {
        _csv.Dispose();
        base.Dispose();
    }

    protected override void WriteStart() => WriteRecord(_headings.Select(Copy));

    protected override void WriteRow(long row, string[] kept, RowPrediction prediction) =>
        WriteRecord([$"{row}", .. kept.Select(Copy), .. _results.Select(result => result.Field(prediction))]);

    private static IEnumerable<(string, Func<RowPrediction, string>)> Answers(ChoquetKnnTransformer knn)
    {
        if (knn.Model.AnomalyThreshold is { } threshold)
        {
            yield return ("anomaly", row => row.IsUsable ? (row.Scores[0] > threshold ? "true" : "false") : "");
        }

        string[] classes = [.. knn.Model.ClassNames.Select(SafeText.ForSpreadsheet)];
        yield return classes is []
            ? (knn.Model.IsRegression ? "label" : "score", row => Format(row.Scores[0]))
            : ("label", row => row.IsUsable ? classes[row.Class] : "");
        foreach (var (slot, name) in knn.Model.ClassNames.Index())
        {
            yield return ("score_" + SafeText.Visible(name), row => Format(row.Scores[slot]));
        }

        foreach (var (slot, name) in knn.Model.ClassNames.Index().Where(_ => knn.Settings.OutputsProbabilities))
        {
            yield return ("probability_" + SafeText.Visible(name), row => Format(row.Probabilities![slot]));
        }
    }

    private IEnumerable<(string, Func<RowPrediction, string>)> Additions(ChoquetKnnTransformer knn, int reasons)
    {
        if (knn is { Coverage: not null, Model.IsRegression: true })
        {
            yield return ("lower", row => Format(row.Interval!.Value.Lower));
            yield return ("upper", row => Format(row.Interval!.Value.Upper));
        }
        else if (knn.Coverage is not null)
        {
            yield return ("set", row => SafeText.ForSpreadsheet(string.Join(SetSeparator, row.Set!)));
        }

        if (knn.Settings.Uncertainty.Novelty)
        {
            yield return ("novelty", row => Format(row.Novelty!.Value));
        }

        foreach (int rank in Enumerable.Range(0, Math.Min(reasons, ModelFacts.ColumnsOf(knn.Model.Features).Length)))
        {
            yield return ($"reason_{rank + 1}", row => row.Pushes is [] ? "" : SafeText.ForSpreadsheet(row.Pushes[rank].Column));
            yield return ($"push_{rank + 1}", row => row.Pushes is [] ? "" : Format(row.Pushes[rank].Amount));
        }

        if (knn.Settings.OutputsNeighbors)
        {
            yield return ("neighbors", row => string.Join(' ', row.Neighbors!.Select(each => each.Row + 1)));
            yield return ("distances", row => string.Join(' ', row.Neighbors!.Select(each => Format((float)each.Distance))));
        }

        if (knn.Settings.OutputsNeighbors && knn.Model.IdColumnName is not null)
        {
            static string IdOf(Neighbor neighbor) => Listed(neighbor.Id ?? "");
            yield return ("neighbor_ids", row => Copy(string.Join(SetSeparator, row.Neighbors!.Select(IdOf))));
        }
    }

    // Our own columns keep their names, since programs look for them. Spreadsheets and databases ignore case.
    private static List<string> WithoutClashes(string[] keptNames, string[] ownNames, INotices notices)
    {
        var own = ownNames.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var taken = own.Concat(keptNames).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string Renamed(string name)
        {
            string free = name;
            while (!taken.Add(free))
            {
                free = ClashPrefix + free;
            }

            notices.Note(
                $"the output has a column {Phrase.Quote(name)} of its own, so the kept one is called {Phrase.Quote(free)}."
            );
            return free;
        }

        return [.. keptNames.Select(name => own.Contains(name) ? Renamed(name) : name)];
    }

    // A list is quoted as CSV is, so that it can be split again.
    private static string Listed(string id) =>
        id.Contains(SetSeparator) || id.StartsWith('"') ? $"\"{id.Replace("\"", "\"\"")}\"" : id;

    private static string Format(float value) => !float.IsFinite(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    private string Copy(string cell) => IsOnScreen ? SafeText.ForSpreadsheet(cell) : SafeText.CopyForSpreadsheet(cell);

    private void WriteRecord(IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            _csv.WriteField(field);
        }

        _csv.EndRecord();
    }
}
