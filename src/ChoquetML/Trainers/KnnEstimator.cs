using ChoquetML.Core.Anomalies;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Learning;
using ChoquetML.Scoring;

namespace ChoquetML.Trainers;

/// <summary>The work of the public trainers, on a copy of their options.</summary>
internal sealed record KnnEstimator
{
    private readonly IHost _host;
    private readonly CatalogTask _task;
    private readonly FitSettings _settings;
    private readonly Execution _execution;
    private readonly ScoringSettings _scoring;
    private readonly CategoricalFeature[] _categorical;
    private readonly MissingValuePolicy _missingValues;
    private readonly string? _time;

    public KnnEstimator(IHostEnvironment environment, CatalogTask task, ChoquetKnnOptionsBase options, FitSettings settings)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(options.LabelColumnName, nameof(options.LabelColumnName));
        ArgumentException.ThrowIfNullOrWhiteSpace(options.FeatureColumnName, nameof(options.FeatureColumnName));
        _host = environment.Register("ChoquetKnn");
        _task = options.Threshold switch
        {
            null => task,
            _ when task is MulticlassTask => throw new ArgumentException(
                "The option Threshold is for ml.BinaryClassification.Trainers. Give a fitted multiclass model one by WithThreshold.",
                nameof(options)
            ),
            { } level => task.WithThreshold(
                new(BinaryTask.TrueClass, (float)Check.Within(level, 0, 1, nameof(options.Threshold))),
                nameof(options.Threshold)
            ),
        };
        string features = options.FeatureColumnName;
        Columns = new InputColumns(options.LabelColumnName, features, options.ExampleWeightColumnName, options.GroupColumnName)
        {
            Id = options.IdColumnName,
        };
        _settings = settings;
        _time = options.TimeColumnName;
        _execution = new Execution
        {
            Threads = Check.Threads(options.NumberOfThreads),
            Cancellation = options.CancellationToken,
            Progress = options.Progress,
        };
        var names = options.CheckedOutputNames();
        double? coverage = ScoringSettings.Checked(options.Coverage, nameof(options.Coverage));
        _scoring = new ScoringSettings(features, options.OutputNeighbors, names, _execution.Threads)
        {
            Uncertainty = new UncertaintyRequest(coverage, options.OutputNovelty, options.CoverEachClass),
            OutputsProbabilities = task.ForClasses(options.OutputProbabilities, nameof(options.OutputProbabilities)),
            OutputsContributions = task.ForLabels(options.OutputFeatureContributions, nameof(options.OutputFeatureContributions)),
        };
        task.ForLabels(options.Coverage is not null, nameof(options.Coverage));
        RequireDistinctOutputs();
        _categorical = [.. options.CategoricalFeatures ?? []];
        _missingValues = Check.Defined(options.MissingValues);
    }

    /// <summary>Whether a season, weekday or hour that the label does not follow is passed over, since it would only add noise.</summary>
    public bool SkipsIdleCycles { get; init; }

    /// <summary>Which columns are one feature each; null if the trainer takes no texts and embeddings.</summary>
    public VectorRequest? Vectors { get; init; }

    /// <summary>Set for an anomaly detector.</summary>
    public AnomalySettings? Anomalies { get; init; }

    private InputColumns Columns { get; init; }

    private LabelledTask? Labelled => _task as LabelledTask;

    private string[]? NoIdsYet => Columns.Id is null ? null : [];

    public ChoquetKnnTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var columns = Columns.WithRolesOf(input.Schema);
        var estimator = this with { Columns = SeeksGroups(columns) ? columns.WithUnusedOf(input.Schema) : columns };
        estimator.Columns.Require(_task, name => ColumnKind.Find(input.Schema, name));
        using var channel = _host.Start("Training");
        using var cancellation = new ContextCancellation(_host, _execution.Cancellation);
        try
        {
            var contents = estimator.Train(input, channel, cancellation.Token);
            cancellation.ThrowIfCancelled();
            return new ChoquetKnnTransformer(new ChoquetKnnModelParameters(contents), _scoring);
        }
        catch (OperationCanceledException)
        {
            cancellation.ThrowIfCancelled();
            throw;
        }
    }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        Columns.Require(_task, name => ColumnKind.Find(inputSchema, name));
        var labels = Labelled?.LabelsLike(inputSchema.Last(column => column.Name == Columns.Label)) ?? LabelValues.None;
        bool getsIds = inputSchema.Any(column => ColumnKind.Find(column.Annotations, RowRoles.Kind) is not null);
        return new OutputColumns(_task, labels, _scoring, rowNumbers: [], getsIds ? [] : NoIdsYet).AppendTo(inputSchema);
    }

    private ModelContents Train(IDataView input, IChannel channel, CancellationToken cancellation)
    {
        var warnings = new ConcurrentQueue<FitWarning>();
        void Warn(FitWarning warning)
        {
            warnings.Enqueue(warning);
            channel.Warning(MessageSensitivity.Schema, warning.ToString());
        }

        var execution = _execution with { Warn = Warn, Cancellation = cancellation };
        var features = input.Schema[Columns.Features];
        var labels = Labelled?.SourceOf(input.Schema, input.Schema[Columns.Label]);
        labels = _settings.IsAuto && _task is RegressionTask ? labels!.WithoutMissingCodes(input, known: [], execution) : labels;
        var (layout, data) = Read(input, labels, Vectors, execution);
        var settings = _settings;
        if (settings.Scaling == FeatureScaling.Automatic)
        {
            settings = settings with { Scaling = AutomaticScaling.Choose(features, data.Rows, layout.Categorical, channel) };
        }

        var classes = labels?.Classes() ?? LabelValues.None;
        LeakWarnings.Warn(data, layout, classes, execution);
        execution = execution with { Warn = warning => Warn(warning.Located(data.RowNumbers, data.Ids)) };
        TrainingRows TrainingRows() =>
            data.RowsFor(layout) with
            {
                Times = TimeColumns.Find(input.Schema, features, layout, data.Rows, _time),
            };
        IRowModel fitted = Anomalies is null
            ? ModelFitter.Fit(TrainingRows(), settings, execution)
            : AnomalyFitter.Fit(new StoredRows(data.Rows, layout.Categorical), Anomalies, execution);
        bool isLoneDetector = Anomalies is not null && IsOnlyModel(input.Schema);
        var task = isLoneDetector ? new AnomalyTask(AnomalyLabel.Find(input, Columns.Label)) : _task;
        var origin = DataOrigin.Of(Columns, data);
        var model = new ModelContents(
            new(fitted),
            layout,
            task,
            classes,
            data.RowNumbers,
            settings.Distance,
            _missingValues,
            [],
            origin,
            settings.CustomMeasure is null ? settings : null
        )
        {
            Ids = data.Ids,
            Texts = RowTexts.Of(input, features, layout, data.RowNumbers),
        };
        model = SeeksGroups(Columns) ? model.WithGroupsFound(data.UnusedGroups, execution) : model;
        WarnOfIds(model, features, execution);
        var (approximations, choices) = model.RowModel.Report;
        foreach (string note in approximations.Select(how => $"Approximation: {how}").Concat(choices))
        {
            channel.Info(MessageSensitivity.Schema, note);
        }

        return model with
        {
            Warnings = [.. warnings],
        };
    }

    private bool SeeksGroups(InputColumns columns) => Labelled is not null && columns.Group is null;

    /// <summary>Beside another model, the label is that model's.</summary>
    private bool IsOnlyModel(DataViewSchema input) =>
        _scoring.Names.Score == OutputNames.Default.Score
        && input.All(column => Annotation.Of<uint>(column, Annotation.ScoreColumnSetId) == 0);

    private void WarnOfIds(ModelContents model, DataViewSchema.Column features, Execution execution)
    {
        foreach (var warning in model.Ids?.Check(firstNew: 0, mayRepeat: model.Ids.Column == model.GroupColumn) ?? [])
        {
            execution.Warn(warning);
        }

        if (Array.Exists(KnownFeature.In(features), feature => feature.Name == Columns.Id && feature.SlotCount > 1))
        {
            execution.WarnOf(
                FitWarningKind.RowIds,
                $"FeaturizeTable took '{Columns.Id}' for a feature. The trainer passes it over, but that step keeps the ids even of rows that you remove. Give it the IdColumnName too."
            );
        }
    }

    /// <summary>The features and rows. They are read again without texts and embeddings if the fit could not use those.</summary>
    private (FeatureLayout Layout, TrainingData Data) Read(
        IDataView input,
        LabelSource? labels,
        VectorRequest? vectors,
        Execution execution
    )
    {
        var warnings = new List<FitWarning>();
        var held = execution with { Warn = warnings.Add };
        var features = input.Schema[Columns.Features];
        var layout = FeatureDiscovery.Discover(input, features, _categorical, IsUnwanted, Columns.Id, held, vectors);
        var data = TrainingData.Read(input, Columns, layout, Labelled, labels, _missingValues, held);
        if (layout.Vectors.Count > 0 && AutoFitter.FallsBack(data.RowsFor(layout), _settings.Objective))
        {
            return Read(input, labels, vectors: null, execution);
        }

        warnings.ForEach(execution.Warn);
        return (layout, data);
    }

    /// <summary><c>FeaturizeTable</c> cannot know which columns the trainer has another use for.</summary>
    private bool IsUnwanted(KnownFeature feature)
    {
        // A feature called Label is not the column of that name which the featurizer has added.
        string column = feature.Column;
        bool isLabel = column == Columns.Label && column != ChoquetKnnOptionsBase.DefaultLabel;
        bool hasOtherRole = column == Columns.Weight || column == Columns.Group || column == Columns.Id;
        return isLabel || hasOtherRole || (feature.IsIdle && SkipsIdleCycles);
    }

    /// <summary>The optional columns count too, since a fitted model can be given them.</summary>
    /// <remarks><c>Probabilities</c> counts only if it is asked for, since it is a natural name to give to <c>Score</c>.</remarks>
    private void RequireDistinctOutputs()
    {
        var everything = _scoring with { OutputsNeighbors = true, Uncertainty = new(Coverage: 1, Novelty: true) };
        new OutputColumns(_task, LabelValues.Booleans, everything, rowNumbers: [], NoIdsYet).RequireDistinctNames();
    }
}
