using ChoquetML.Features;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Scoring;

/// <summary>Scores one row at a time for prediction engines: one search for each row, however many outputs are read.</summary>
internal sealed class ScoringRowMapper(ChoquetKnnTransformer transformer, DataViewSchema inputSchema) : IRowToRowMapper
{
    public DataViewSchema InputSchema { get; } = inputSchema;

    public DataViewSchema OutputSchema { get; } = transformer.WithOutputs(inputSchema);

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        new ColumnRequest(InputSchema, OutputSchema, dependingColumns).Dependencies(transformer.FeatureColumnName);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        if (input.Schema != InputSchema)
        {
            throw new InvalidOperationException(
                "The row's schema is not the one that this mapper is bound to. Call GetRowToRowMapper with the row's own Schema."
            );
        }

        var request = new ColumnRequest(InputSchema, OutputSchema, activeColumns);
        var model = transformer.Model.Contents;
        var batch = new PredictionBatch(transformer, request, 1);
        var features = request.Appended.Any()
            ? new FeatureReader(input, InputSchema[transformer.FeatureColumnName], model.Layout)
            : null;
        var predictor = model.RowModel.CreateScorer();
        long? scored = null;
        int ScoredRow()
        {
            if (scored != input.Position)
            {
                batch.Read(0, features!);
                batch.Score(0, predictor);
                scored = input.Position;
            }

            return 0;
        }

        return new AppendingCursor(input, request, column => batch.Getter(column, ScoredRow));
    }
}
