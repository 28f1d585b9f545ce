using System.Globalization;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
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
    private readonly string[] _classes;
    private readonly string[] _headings;
    private readonly float? _anomalyThreshold;
    private readonly bool _hasIds;
    private readonly int _reasons;

    public CsvPredictionWriter(TextWriter text, TrainedModel model, string[] keptNames, Extras extras, INotices notices)
    {
        _text = text;
        _csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = Environment.NewLine }, leaveOpen: true);
        _classes = [.. model.Parameters.ClassNames.Select(SafeText.ForSpreadsheet)];
        _hasIds = extras.Neighbors && model.Parameters.IdColumnName is not null;
        _anomalyThreshold = model.Parameters.AnomalyThreshold;
        _reasons = Math.Min(extras.Reasons, ModelFacts.ColumnsOf(model.Parameters.Features).Length);
        string[] results =
        [
            .. _anomalyThreshold is null ? ["label"] : new[] { "anomaly", "score" },
            .. model.Parameters.ClassNames.Select(name => "score_" + SafeText.Visible(name)),
            .. model
                .Parameters.ClassNames.Where(_ => extras.Probabilities)
                .Select(name => "probability_" + SafeText.Visible(name)),
            .. extras.Coverage is null ? []
            : model.Parameters.IsRegression ? ["lower", "upper"]
            : new[] { "set" },
            .. extras.Novelty ? ["novelty"] : Array.Empty<string>(),
            .. Enumerable.Range(1, _reasons).SelectMany(rank => new[] { $"reason_{rank}", $"push_{rank}" }),
            .. extras.Neighbors ? ["neighbors", "distances"] : Array.Empty<string>(),
            .. _hasIds ? ["neighbor_ids"] : Array.Empty<string>(),
        ];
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

    protected override void WriteStart()
    {
        WriteFields(_headings.Select(Copy));
        _csv.EndRecord();
    }

    protected override void WriteRow(long row, string[] kept, RowPrediction prediction)
    {
        _csv.WriteField(row.ToString(CultureInfo.InvariantCulture));
        WriteFields(kept.Select(Copy));
        if (_classes.Length > 0)
        {
            _csv.WriteField(prediction.IsUsable ? _classes[prediction.Class] : "");
        }

        if (_anomalyThreshold is not null)
        {
            _csv.WriteField(
                !prediction.IsUsable ? ""
                : prediction.Scores[0] > _anomalyThreshold ? "true"
                : "false"
            );
        }

        WriteFields(prediction.Scores.Concat(prediction.Probabilities ?? []).Select(Format));
        if (prediction.Interval is var (lower, upper))
        {
            WriteFields([Format(lower), Format(upper)]);
        }

        if (prediction.Set is { } set)
        {
            _csv.WriteField(SafeText.ForSpreadsheet(string.Join(SetSeparator, set)));
        }

        if (prediction.Novelty is { } novelty)
        {
            _csv.WriteField(Format(novelty));
        }

        if (_reasons > 0)
        {
            var pushes = prediction.Pushes;
            WriteFields(pushes.SelectMany(push => new[] { SafeText.ForSpreadsheet(push.Column), Format(push.Amount) }));
            WriteFields(Enumerable.Repeat("", 2 * (_reasons - pushes.Length)));
        }

        if (prediction.Neighbors is { } nearest)
        {
            _csv.WriteField(string.Join(' ', nearest.Select(neighbor => neighbor.Row + 1)));
            _csv.WriteField(string.Join(' ', nearest.Select(neighbor => Format((float)neighbor.Distance))));
        }

        if (_hasIds)
        {
            _csv.WriteField(Copy(string.Join(SetSeparator, prediction.Neighbors!.Select(neighbor => Listed(neighbor.Id ?? "")))));
        }

        _csv.EndRecord();
    }

    // Our own columns keep their names, since programs look for them. Spreadsheets and databases ignore case.
    private static List<string> WithoutClashes(string[] keptNames, string[] ownNames, INotices notices)
    {
        var own = ownNames.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var taken = own.Concat(keptNames).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var names = new List<string>();
        foreach (string name in keptNames)
        {
            string free = name;
            if (own.Contains(name))
            {
                while (taken.Contains(free))
                {
                    free = ClashPrefix + free;
                }

                taken.Add(free);
                notices.Note(
                    $"the output has a column {Wording.Quote(name)} of its own, so the kept one is called {Wording.Quote(free)}."
                );
            }

            names.Add(free);
        }

        return names;
    }

    // A list is quoted as CSV is, so that it can be split again.
    private static string Listed(string id) =>
        id.Contains(SetSeparator) || id.StartsWith('"') ? $"\"{id.Replace("\"", "\"\"")}\"" : id;

    private static string Format(float value) => !float.IsFinite(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    private string Copy(string cell) => IsOnScreen ? SafeText.ForSpreadsheet(cell) : SafeText.CopyForSpreadsheet(cell);

    private void WriteFields(IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            _csv.WriteField(field);
        }
    }
}
