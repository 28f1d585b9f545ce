using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Writes a model's pipeline as an ONNX graph, with one input for each of the file's columns.</summary>
internal static class OnnxFile
{
    /// <summary>The columns that the graph gives. ML.NET adds <c>.output</c> to their names.</summary>
    public static string[] OutputsOf(TrainedModel model) =>
        model.Parameters.IsRegression ? [model.Knn.ScoreColumnName]
        : model.Knn.Threshold is null ? [model.Knn.PredictedLabelColumnName, model.Knn.ScoreColumnName]
        : [model.Knn.PredictedLabelColumnName, model.Knn.ScoreColumnName, model.Knn.ProbabilityColumnName];

    /// <summary>What a program must do to a column's cells first, since a graph cannot read text as the tool does.</summary>
    public static IEnumerable<string> Preparations(TrainedModel model)
    {
        foreach (var column in model.Inputs.File.Features)
        {
            if (column.Format is { Origin: not 0 and var origin })
            {
                yield return FormattableString.Invariant(
                    $"Subtract {origin} from {Wording.Quote(column.Name)}, which keeps its differences in a float."
                );
            }

            if (column.Format is { Unit: not "" and var unit })
            {
                yield return $"Give {Wording.Quote(column.Name)} as a number, without its {Wording.Quote(unit)}.";
            }
        }

        if (model.Inputs.File.Missing.Added is [_, ..] words)
        {
            yield return $"Give NaN, or an empty text, in place of {Wording.QuoteAll(words)}.";
        }
    }

    public static void Save(TrainedModel model, Stream stream)
    {
        string[] times =
        [
            .. model
                .Inputs.File.Features.Where(column => column.Format is { Kind: not ValueKind.Number })
                .Select(column => column.Name),
        ];
        if (times.Length > 0)
        {
            throw new BadDataException(
                $"The model cannot be exported, because ONNX cannot read the dates or times in {Wording.QuoteAll(times)}. Train with those columns as plain numbers, or leave them out with --ignore."
            );
        }

        var ml = new MLContext();
        var noRows = model.Inputs.View(model.Inputs.File.Empty(), []);
        var pipeline = new TransformerChain<ITransformer>([.. model.Featurizer, default(Extras).ApplyTo(model.Knn)]);
        if (
            pipeline.GetOutputSchema(noRows.Schema).GetColumnOrNull(model.Knn.PredictedLabelColumnName) is { } label
            && label.HasKeyValues()
        )
        {
            pipeline = pipeline.Append<ITransformer>(
                ml.Transforms.Conversion.MapKeyToValue(label.Name).Fit(pipeline.Transform(noRows))
            );
        }

        try
        {
            ml.Model.ConvertToOnnx(pipeline, noRows, stream, OutputsOf(model));
        }
        catch (Exception error) when (error is NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw new BadDataException($"The model cannot be exported. {error.Message}", error);
        }
    }
}
