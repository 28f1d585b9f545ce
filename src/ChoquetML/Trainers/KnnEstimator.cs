using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace ChoquetML;

/// <summary>The work of both public trainers, on a copy of their options.</summary>
internal sealed class KnnEstimator
{
    private readonly IHost _host;
    private readonly InputColumns _columns;
    private readonly FitSettings _settings;
    private readonly Execution _execution;
    private readonly CategoricalFeature[] _categorical;
    private readonly MissingValuePolicy _missingValues;
    private readonly bool _outputNeighbors;

    public KnnEstimator(IHostEnvironment environment, ChoquetKnnOptionsBase options, FitSettings settings, bool isRegression)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(options.LabelColumnName, nameof(options.LabelColumnName));
        ArgumentException.ThrowIfNullOrWhiteSpace(options.FeatureColumnName, nameof(options.FeatureColumnName));
        _host = environment.Register("ChoquetKnn");
        _columns = new InputColumns(
            options.LabelColumnName,
            options.FeatureColumnName,
            options.ExampleWeightColumnName,
            options.GroupColumnName,
            isRegression
        );
        _settings = settings;
        _execution = new Execution
        {
            Threads = Check.Threads(options.NumberOfThreads),
            Cancellation = options.CancellationToken,
            Progress = options.Progress,
        };
        _categorical = [.. options.CategoricalFeatures ?? []];
        _missingValues = Check.Defined(options.MissingValues);
        _outputNeighbors = options.OutputNeighbors;
    }

    public ChoquetKnnTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        _columns.Require(input.Schema);
        using var channel = _host.Start("Training");
        var warnings = new List<FitWarning>();
        void Warn(FitWarning warning)
        {
            lock (warnings)
            {
                warnings.Add(warning);
                channel.Warning(MessageSensitivity.Schema, warning.ToString());
            }
        }

        var execution = _execution with { Warn = Warn };
        var features = input.Schema[_columns.Features];
        var layout = FeatureDiscovery.Discover(input.Schema, features, _categorical);
        var labels = _columns.IsRegression ? LabelValues.None : LabelValues.Of(input.Schema[_columns.Label]);
        var data = TrainingData.Read(input, _columns, layout, labels.Count, _missingValues, execution);
        var settings =
            _settings.Scaling == FeatureScaling.Automatic
                ? _settings with
                {
                    Scaling = features.IsNormalized() ? FeatureScaling.None : FeatureScaling.Range,
                }
                : _settings;

        execution = execution with { Warn = warning => Warn(warning.Renumbered(data.RowNumbers)) };
        var model = KnnFitter.Fit(data.Rows, layout.Categorical, data.Outcomes, settings, execution);
        model.Report.Choices.ForEach(choice => channel.Info(MessageSensitivity.Schema, choice));
        var parameters = new ChoquetKnnModelParameters(model, layout, labels, data.RowNumbers, settings.Distance, _missingValues)
        {
            Warnings = warnings.AsReadOnly(),
        };
        return new ChoquetKnnTransformer(parameters, _columns.Features, _outputNeighbors, execution.Threads);
    }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        _columns.Require(inputSchema);
        var outputs = OutputColumns.Shapes(inputSchema.Last(column => column.Name == _columns.Label), _outputNeighbors);
        return new SchemaShape(
            inputSchema.Where(column => !outputs.Exists(output => output.Name == column.Name)).Concat(outputs)
        );
    }
}
