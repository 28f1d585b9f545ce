using System.Globalization;
using System.Text.Json.Nodes;
using ChoquetML.Cli.Models;
using CsvHelper;

namespace ChoquetML.Cli.Reports;

/// <summary>
/// Writes predictions as they come. Nothing is written before the first, so a file that fails at once leaves no output.
/// </summary>
internal abstract class PredictionWriter : IDisposable
{
    private bool started;

    /// <param name="row">The data row, from 1.</param>
    /// <param name="prediction">Its prediction.</param>
    public void Write(long row, Prediction prediction)
    {
        Start();
        WriteRow(row, prediction);
    }

    public void Finish()
    {
        Start();
        WriteEnd();
        Flush();
    }

    public abstract void Flush();

    public virtual void Dispose() { }

    protected abstract void WriteStart();

    protected abstract void WriteRow(long row, Prediction prediction);

    protected virtual void WriteEnd() { }

    private void Start()
    {
        if (!started)
        {
            started = true;
            WriteStart();
        }
    }
}

internal sealed class CsvPredictionWriter(TextWriter text, TrainedModel model, bool withNeighbors) : PredictionWriter
{
    private readonly CsvWriter csv = CsvWriter.Create(
        text,
        new CsvWriterOptions { NewLine = Environment.NewLine },
        leaveOpen: true
    );
    private readonly string[] classes = [.. model.Parameters.ClassNames.Select(SafeText.ForSpreadsheet)];

    public override void Flush()
    {
        csv.Flush();
        text.Flush();
    }

    public override void Dispose()
    {
        csv.Dispose();
        base.Dispose();
    }

    protected override void WriteStart() =>
        WriteRecord([
            "row",
            "label",
            .. model.Parameters.ClassNames.Select(name => "score_" + SafeText.Visible(name)),
            .. withNeighbors ? ["neighbors", "distances"] : Array.Empty<string>(),
        ]);

    protected override void WriteRow(long row, Prediction prediction)
    {
        csv.WriteField(row.ToString(CultureInfo.InvariantCulture));
        if (classes.Length > 0)
        {
            csv.WriteField(prediction.IsUsable ? classes[prediction.Class] : "");
        }

        WriteRecord(
            prediction
                .Scores.Select(Format)
                .Concat(
                    prediction.Neighbors is { } nearest
                        ?
                        [
                            string.Join(' ', nearest.Select(neighbor => neighbor.Row + 1)),
                            string.Join(' ', nearest.Select(neighbor => Format((float)neighbor.Distance))),
                        ]
                        : []
                )
        );
    }

    private static string Format(float value) => float.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    private void WriteRecord(IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            csv.WriteField(field);
        }

        csv.EndRecord();
    }
}

internal sealed class JsonPredictionWriter(TextWriter text, TrainedModel model) : PredictionWriter
{
    private string separator = "";

    public override void Flush() => text.Flush();

    protected override void WriteStart() =>
        text.Write(
            $$"""{"exact":{{(model.Parameters.IsExact ? "true" : "false")}},"approximations":{{Json.List(model.Approximations).ToJsonString(Json.OneLine)}},"predictions":["""
        );

    protected override void WriteRow(long row, Prediction prediction)
    {
        var entry = new JsonObject { ["row"] = row }.With(Json.Of(prediction, model.Parameters));
        if (prediction.Neighbors is { } nearest)
        {
            entry["neighbors"] = Json.List(
                nearest.Select(neighbor => new JsonObject
                {
                    ["row"] = neighbor.Row + 1,
                    ["distance"] = Json.Number((float)neighbor.Distance),
                })
            );
        }

        text.WriteLine(separator);
        text.Write(entry.ToJsonString(Json.OneLine));
        separator = ",";
    }

    protected override void WriteEnd()
    {
        text.WriteLine();
        text.WriteLine("]}");
    }
}
