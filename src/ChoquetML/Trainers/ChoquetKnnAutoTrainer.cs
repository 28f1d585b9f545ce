using ChoquetML.Tasks;
using ChoquetML.Trainers;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace ChoquetML;

/// <summary>
/// Trains a nearest-neighbour classifier or regressor that needs no settings. It fits an effect for each feature, learns the
/// gaps and a 2-additive measure from the data, solves the rows' votes, and blends effects and votes by how well they predict
/// rows that were left out.
/// </summary>
/// <remarks>
/// <para>
/// Its columns are those of <see cref="ChoquetKnnTrainer"/>. The model has one Choquet distance, so every explanation applies,
/// and <see cref="ChoquetKnnModelParameters.Choices"/> says how much each opinion counts.
/// </para>
/// <para>
/// Equal rows count as one row of more weight. A few numeric labels far from all others are named in a warning, and have no
/// say. Where values are missing often enough, being missing is learned from. The model contains the training rows, and
/// exports to ONNX.
/// </para>
/// </remarks>
public sealed class ChoquetKnnAutoTrainer : IEstimator<ChoquetKnnTransformer>
{
    private readonly KnnEstimator _estimator;

    internal ChoquetKnnAutoTrainer(IHostEnvironment environment, Options options, CatalogTask task)
    {
        ArgumentNullException.ThrowIfNull(options);
        _estimator = new KnnEstimator(
            environment,
            task,
            options,
            options.CommonSettings(task) with
            {
                IsAuto = true,
                Omitted = options.Omitted,
            }
        );
    }

    /// <inheritdoc cref="ChoquetKnnTrainer.Fit"/>
    public ChoquetKnnTransformer Fit(IDataView input) => _estimator.Fit(input);

    /// <inheritdoc cref="ChoquetKnnTrainer.GetOutputSchema"/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _estimator.GetOutputSchema(inputSchema);

    /// <summary>The self-tuning trainer's settings.</summary>
    public sealed class Options : ChoquetKnnOptionsBase
    {
        internal AutoParts Omitted { get; set; }
    }
}
