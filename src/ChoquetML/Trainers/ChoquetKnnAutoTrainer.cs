using ChoquetML.Trainers;

namespace ChoquetML;

/// <summary>
/// Trains a classifier or regressor that needs no settings. It blends an additive model, with an effect for each feature, and a
/// Gaussian process under a learned Choquet distance, by how well each predicts rows that were left out.
/// </summary>
/// <remarks>
/// <para>
/// Its columns are those of <see cref="ChoquetKnnTrainer"/>. The model has one Choquet distance, so every explanation applies,
/// and <see cref="ChoquetKnnModelParameters.Choices"/> says how much each opinion counts.
/// </para>
/// <para>
/// Equal rows count as one row of more weight. One or two numeric labels far from all others are named in a warning, and have no
/// say. A label such as -999 that lies far outside the others is missing.
/// Where values are missing often enough, being missing is learned from. A text or an embedding is one feature.
/// The model contains the training rows and their words. Without free text it exports to ONNX.
/// </para>
/// </remarks>
public sealed class ChoquetKnnAutoTrainer : IEstimator<ChoquetKnnTransformer>
{
    private readonly KnnEstimator _estimator;

    internal ChoquetKnnAutoTrainer(IHostEnvironment environment, Options options, CatalogTask task)
    {
        ArgumentNullException.ThrowIfNull(options);
        var settings = options.CommonSettings() with { IsAuto = true, Omitted = options.Omitted };
        _estimator = new KnnEstimator(environment, task, options, settings) { Vectors = new(options.VectorColumns?.ToArray()) };
    }

    /// <inheritdoc cref="ChoquetKnnTrainer.Fit"/>
    public ChoquetKnnTransformer Fit(IDataView input) => _estimator.Fit(input);

    /// <inheritdoc cref="ChoquetKnnTrainer.GetOutputSchema"/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _estimator.GetOutputSchema(inputSchema);

    /// <summary>The self-tuning trainer's settings.</summary>
    public sealed class Options : ChoquetKnnOptionsBase
    {
        /// <summary>
        /// The vector columns inside the features that are one feature each: embeddings, or bags of words. By default these are
        /// the output of <c>FeaturizeText</c>, and columns of at least 32 numbers of both signs whose rows have length 1. With an
        /// empty list every slot is a feature. The texts of <c>FeaturizeTable</c> are one feature either way.
        /// </summary>
        public IReadOnlyList<string>? VectorColumns { get; set; }

        internal AutoParts Omitted { get; set; }
    }
}
