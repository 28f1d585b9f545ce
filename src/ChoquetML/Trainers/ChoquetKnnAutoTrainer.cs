using ChoquetML.Core.Learning;
using ChoquetML.Tasks;
using ChoquetML.Trainers;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace ChoquetML;

/// <summary>
/// Trains a nearest-neighbour classifier or regressor that learns its measure and tunes its votes on the training data.
/// </summary>
/// <remarks>
/// Its columns are those of <see cref="ChoquetKnnTrainer"/>. The result is still one Choquet distance, so every explanation
/// applies. <see cref="ChoquetKnnModelParameters.Choices"/> says what was chosen.
/// </remarks>
public sealed class ChoquetKnnAutoTrainer : IEstimator<ChoquetKnnTransformer>
{
    private readonly KnnEstimator _estimator;

    internal ChoquetKnnAutoTrainer(IHostEnvironment environment, Options options, CatalogTask task)
    {
        ArgumentNullException.ThrowIfNull(options);
        _estimator = new KnnEstimator(environment, task, options, options.CommonSettings(task).SelfTuning(), KnnFitter.Fit);
    }

    /// <inheritdoc cref="ChoquetKnnTrainer.Fit"/>
    public ChoquetKnnTransformer Fit(IDataView input) => _estimator.Fit(input);

    /// <inheritdoc cref="ChoquetKnnTrainer.GetOutputSchema"/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _estimator.GetOutputSchema(inputSchema);

    /// <summary>The self-tuning trainer's settings.</summary>
    public sealed class Options : ChoquetKnnOptionsBase;
}
