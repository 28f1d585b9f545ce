using System.Text.Json;
using ChoquetML.Scoring;
using ChoquetML.Serving;

namespace ChoquetML;

/// <summary>Answers one row at a time from a saved model, with no input or output class. Thread-safe.</summary>
/// <remarks>Intervals and sets have the coverage that the model was saved with, or else 90%.</remarks>
public sealed class TablePredictor
{
    private const double DefaultCoverage = 0.9;

    private readonly SavedPipeline _saved;
    private readonly ChoquetKnnTransformer _knn;
    private readonly Func<Table, IDataView> _featurize;
    private readonly ColumnFolding _columns;
    private readonly int? _positive;

    private TablePredictor(SavedPipeline saved)
    {
        var (knn, classes) = (saved.Knn, saved.Knn.Model.ClassNames.Count);
        var everything = knn.Settings with
        {
            Names = OutputNames.Default,
            Threads = 1,
            OutputsNeighbors = false,
            Uncertainty = knn.Settings.Uncertainty with { Coverage = knn.Coverage ?? DefaultCoverage, Novelty = true },
            OutputsProbabilities = classes > 0,
            OutputsContributions = true,
        };
        _saved = saved;
        _knn = knn.Model.Contents.Detector is null ? new(knn.Model, everything) : knn;
        _featurize = saved.Program is { } program
            ? program.Transform
            : new TableFeaturizingTransformer(saved.Schema, []).Transform;
        _columns = new(knn.Model.Features);
        _positive = classes == 2 ? knn.PositivePlace("saved") : null;
    }

    /// <summary>Loads a zip that the tool or a program has saved. No copy of it is left in the temporary folder.</summary>
    /// <exception cref="InvalidDataException">The zip is damaged, has no Choquet model, or lacks its input schema.</exception>
    public static TablePredictor Load(string path)
    {
        using var stream = File.OpenRead(path);
        return Load(stream);
    }

    /// <inheritdoc cref="Load(string)"/>
    public static TablePredictor Load(Stream stream) =>
        new(SavedPipeline.Load(stream ?? throw new ArgumentNullException(nameof(stream))));

    /// <summary>The whole answer for one row. With the paper's trainer, the first call can take seconds.</summary>
    /// <param name="row">
    /// An object, a dictionary or a <see cref="JsonElement"/>. Names match in any usual casing, and other fields are ignored. A null
    /// is missing.
    /// </param>
    /// <exception cref="FormatException">A field is absent or cannot be read. The message names it.</exception>
    public TablePrediction Predict(object row)
    {
        ArgumentNullException.ThrowIfNull(row);
        var table = Request.TableOf(row, _saved);
        var features = _featurize(table);
        var answer = Score(features);
        if (!answer.IsUsable)
        {
            string names = Phrase.QuoteAll(_saved.Schema.FeatureColumns);
            throw new TableException($"The row cannot be scored: {names} are all missing, or one is too large.");
        }

        if (_knn.Model.Contents.Detector is not null)
        {
            var why = TableCatalog.Explain(_knn.Model.Contents, features, features.Schema[_knn.FeatureColumnName]).Single();
            return new()
            {
                Value = why.Scores[0],
                IsStrange = why.IsAnomaly == true,
                Reasons = why.ColumnPushes,
            };
        }

        return Describe(answer, table);
    }

    private static float? Finite(float? end) => end is { } value && float.IsFinite(value) ? value : null;

    private RowPrediction Score(IDataView features)
    {
        try
        {
            return ScoringMapper.Predictions(_knn, features).Select(each => RowPrediction.Of(each, _knn, _columns)).Single();
        }
        catch (InvalidOperationException error) when (error.GetBaseException() is FormatException cause)
        {
            // A stock step has read the row on a thread of its own.
            throw new TableException(cause.Message, error);
        }
    }

    private TablePrediction Describe(RowPrediction answer, Table row)
    {
        var names = _knn.Model.ClassNames;
        var cells = row.Columns.ToDictionary(column => column.Name, column => column.Texts.GetEnumerator().At(0).ToString());

        // The pushes are towards the predicted class, and those towards the other of two are their opposites.
        int towards = _positive ?? answer.Class;
        int sign = towards == answer.Class ? 1 : -1;
        var classes = names.Zip(answer.Probabilities ?? [], (name, probability) => new ClassProbability(name, probability));
        return new()
        {
            Label = names.ElementAtOrDefault(answer.Class),
            Value = (answer.Probabilities ?? answer.Scores)[towards],
            Lower = Finite(answer.Interval?.Lower),
            Upper = Finite(answer.Interval?.Upper),
            Classes = [.. classes.OrderByDescending(each => each.Probability)],
            Set = answer.Set ?? [],
            IsStrange = answer.Novelty > RowPrediction.Strange,
            ReasonsFor = names.ElementAtOrDefault(towards),
            Reasons =
            [
                .. answer.Pushes.Select(push => new ColumnPush(
                    push.Column,
                    cells.GetValueOrDefault(push.Column, ""),
                    sign * push.Amount
                )),
            ],
        };
    }
}
