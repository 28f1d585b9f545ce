using ChoquetML.Scoring;

namespace ChoquetML;

/// <summary>A fitted Choquet nearest-neighbour model as a pipeline step. It saves and loads with ML.NET's own methods.</summary>
public sealed class ChoquetKnnTransformer : ISingleFeaturePredictionTransformer<ChoquetKnnModelParameters>, IPermutableTransformer
{
    internal ChoquetKnnTransformer(ChoquetKnnModelParameters model, ScoringSettings settings)
    {
        Model = model;
        Settings = settings;
        var contents = model.Contents;
        Outputs = new(contents.Task, contents.Labels, settings, contents.RowNumbers, contents.Ids?.Texts, model.Features);
    }

    /// <summary>The measure, distances, neighbour queries and explanations.</summary>
    public ChoquetKnnModelParameters Model { get; }

    /// <summary>The column that is scored.</summary>
    public string FeatureColumnName => Settings.FeatureColumnName;

    /// <inheritdoc cref="ChoquetKnnOptionsBase.ScoreColumnName"/>
    public string ScoreColumnName => Settings.Names.Score;

    /// <summary>The type that the scored column must have.</summary>
    public DataViewType FeatureColumnType => new VectorDataViewType(NumberDataViewType.Single, Model.Contents.Layout.SlotCount);

    /// <summary>Always true, so prediction engines work.</summary>
    public bool IsRowToRowMapper => true;

    /// <summary>The probability above which <see cref="PositiveClass"/> is predicted; null if the top score decides.</summary>
    public float? Threshold => Model.Contents.Task.Threshold?.Probability;

    /// <summary>The class that <see cref="Threshold"/> is for, which in a binary model is True; null if there is none.</summary>
    public string? PositiveClass => Model.Contents.Task.Threshold is { } threshold ? Model.ClassNames[threshold.Class] : null;

    /// <summary>The chance that the intervals or class sets are to have; null if there are none.</summary>
    public double? Coverage => Settings.Uncertainty.Coverage;

    /// <inheritdoc cref="ChoquetKnnOptionsBase.CoverEachClass"/>
    internal bool CoversEachClass => Settings.Uncertainty.EachClass;

    internal ScoringSettings Settings { get; }

    internal OutputColumns Outputs { get; }

    private RowUpdates Updates => new(Model.Contents, Settings.Featurizer, new() { Threads = Settings.Threads });

    /// <summary>
    /// The same model, scoring data views on at most this many threads. The count is not saved; a loaded model uses all cores.
    /// </summary>
    public ChoquetKnnTransformer WithNumberOfThreads(int numberOfThreads) =>
        new(Model, Settings with { Threads = Check.AtLeast(numberOfThreads, 1) });

    /// <summary>The same model, with or without the columns of <see cref="ChoquetKnnOptionsBase.OutputNeighbors"/>.</summary>
    public ChoquetKnnTransformer WithOutputNeighbors(bool outputNeighbors = true) =>
        new(Model, Settings with { OutputsNeighbors = outputNeighbors });

    /// <summary>
    /// The same model with another <see cref="Threshold"/>, from 0 to 1, for its <see cref="PositiveClass"/> or else the rarer of its
    /// two classes. Probabilities stay as they are. A binary <c>Score</c> moves so that it is 0 at the threshold, which is where
    /// <c>Evaluate</c> decides.
    /// </summary>
    /// <exception cref="ArgumentException">The model has no classes, or more than two and none with a threshold.</exception>
    public ChoquetKnnTransformer WithThreshold(float threshold) => WithThreshold(threshold, PositivePlace(nameof(threshold)));

    /// <summary>The same model, predicting one class wherever its probability is above a threshold, and otherwise the best of the rest.</summary>
    /// <param name="threshold">From 0 to 1.</param>
    /// <param name="positiveClass">One of the model's <see cref="ChoquetKnnModelParameters.ClassNames"/>.</param>
    public ChoquetKnnTransformer WithThreshold(float threshold, string positiveClass) =>
        Model.ClassNames.ToList().IndexOf(positiveClass) is var place && (place >= 0 || Model.ClassNames.Count == 0)
            ? WithThreshold(threshold, place)
            : throw new ArgumentException(
                $"The model has no class '{positiveClass}'. Give one of its ClassNames.",
                nameof(positiveClass)
            );

    /// <summary>The same model, with the columns of <see cref="ChoquetKnnOptionsBase.Coverage"/>, or for null without them.</summary>
    /// <remarks>The first row that is read calibrates the model, which can take seconds. A loaded Auto has done so already.</remarks>
    public ChoquetKnnTransformer WithCoverage(double? coverage)
    {
        Model.Contents.Task.ForLabels(coverage is not null, nameof(coverage));
        return With(Settings.Uncertainty with { Coverage = ScoringSettings.Checked(coverage, nameof(coverage)) });
    }

    /// <summary>The same classifier, with or without <see cref="ChoquetKnnOptionsBase.CoverEachClass"/>.</summary>
    public ChoquetKnnTransformer WithCoverEachClass(bool coverEachClass = true) =>
        With(Settings.Uncertainty with { EachClass = coverEachClass });

    /// <summary>The same classifier, with or without the column of <see cref="ChoquetKnnOptionsBase.OutputProbabilities"/>.</summary>
    /// <exception cref="ArgumentException">The model predicts a number, or another of its columns has that name.</exception>
    public ChoquetKnnTransformer WithOutputProbabilities(bool outputProbabilities = true)
    {
        bool isOn = Model.Contents.Task.ForClasses(outputProbabilities, nameof(outputProbabilities));
        return WithDistinctNames(Settings with { OutputsProbabilities = isOn });
    }

    /// <summary>The same model, with or without the column of <see cref="ChoquetKnnOptionsBase.OutputFeatureContributions"/>.</summary>
    /// <remarks>The first row that is read prepares the estimates, which takes a second or two. A loaded Auto has them.</remarks>
    /// <exception cref="ArgumentException">The model is an anomaly detector, or another of its columns has that name.</exception>
    public ChoquetKnnTransformer WithOutputFeatureContributions(bool outputFeatureContributions = true)
    {
        bool isOn = Model.Contents.Task.ForLabels(outputFeatureContributions, nameof(outputFeatureContributions));
        return WithDistinctNames(Settings with { OutputsContributions = isOn });
    }

    /// <summary>The same model, with or without the column of <see cref="ChoquetKnnOptionsBase.OutputNovelty"/>.</summary>
    public ChoquetKnnTransformer WithOutputNovelty(bool outputNovelty = true) =>
        With(Settings.Uncertainty with { Novelty = outputNovelty });

    /// <summary>
    /// A new model, fitted on these rows and its own. Inside <c>WithChoquetKnn</c>, a <c>FeaturizeTable</c> right before it learns their
    /// categories, words and classes too. This model stays as it is.
    /// </summary>
    /// <param name="data">
    /// The rows as the trainer would get them, after the earlier steps of the pipeline. They are numbered on from the last row
    /// that the model has seen. The weight, group and id columns of training are read if they are there; groups count as new ones.
    /// </param>
    /// <param name="labelColumnName">
    /// That of training by default. Classes are matched by value, so the column may have other keys, or none. New classes come
    /// after the known ones in <c>Score</c>.
    /// </param>
    public ChoquetKnnTransformer WithRows(IDataView data, string? labelColumnName = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return With(Updates.Add(data, FeatureColumnName, labelColumnName));
    }

    /// <summary>A new model, fitted without some training rows. This one stays as it is.</summary>
    /// <param name="rows">Their positions in the training data, from 0. The other rows keep their numbers.</param>
    /// <remarks>
    /// Call it inside <c>WithChoquetKnn</c>, so that a <c>FeaturizeTable</c> right before the model forgets their categories and words too.
    /// </remarks>
    public ChoquetKnnTransformer WithoutRows(IEnumerable<int> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var numbers = rows.ToHashSet();
        foreach (int row in numbers)
        {
            Model.PlaceOf(row, nameof(rows));
        }

        if (numbers.Count == Model.NumberOfTrainingRows)
        {
            throw new ArgumentException("That would remove every training row. Keep at least one.", nameof(rows));
        }

        return numbers.Count == 0 ? this : With(Updates.Remove(numbers));
    }

    /// <summary>A new model without every row that has one of these ids, as <see cref="WithoutRows"/> gives it.</summary>
    /// <exception cref="ArgumentException">The model keeps no ids, or no row has one of these.</exception>
    public ChoquetKnnTransformer WithoutIds(IEnumerable<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        var wanted = ids.ToHashSet();
        const string NoIds = "The model keeps no ids. Train it with IdColumnName, or use row numbers.";
        var known = Model.Contents.Ids ?? throw new ArgumentException(NoIds, nameof(ids));
        int[] rows = [.. known.PlacesOf(wanted).Select(place => Model.TrainingRows[place])];
        wanted.ExceptWith(rows.Select(row => Model.IdOf(row)!));
        return wanted.Count == 0
            ? WithoutRows(rows)
            : throw new ArgumentException(
                $"No row of the model has the id '{wanted.First()}'. Ids are compared exactly, with their capitals and leading zeros.",
                nameof(ids)
            );
    }

    /// <summary>The input's columns followed by the model's.</summary>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return WithOutputs(AnomalyLabelsOf(inputSchema)?.OutputSchema ?? inputSchema);
    }

    /// <summary>A lazy view. Rows are scored in parallel blocks, in order, and only when an output column is read.</summary>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var labelled = AnomalyLabelsOf(input.Schema)?.Over(input) ?? input;
        var scored = new ScoringMapper(this, labelled.Schema).Over(labelled);
        return OnnxBridge.Exportable(scored, input, target => OnnxExport.Write(this, target));
    }

    /// <summary>Scores one row at a time, on the calling thread. A detector's label stays as it was given.</summary>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) =>
        new ScoringMapper(this, inputSchema ?? throw new ArgumentNullException(nameof(inputSchema)));

    void ICanSaveModel.Save(ModelSaveContext ctx) =>
        ModelFormat.Write(StepEnvelope.Model.BeginSave(ctx), ModelFormat.PayloadOf(this));

    internal DataViewSchema WithOutputs(DataViewSchema input)
    {
        ColumnErrors.RequireFeatures(input, FeatureColumnName, Model.Contents.Layout.SlotCount);
        return Outputs.AppendTo(input);
    }

    /// <inheritdoc cref="ScoringSettings.Featurizer"/>
    internal ChoquetKnnTransformer Behind(TableSchema? featurizer) =>
        ReferenceEquals(featurizer, Settings.Featurizer) ? this : new(Model, Settings with { Featurizer = featurizer });

    internal ChoquetKnnTransformer WithWarning(FitWarning warning) =>
        With(Model.Contents with { Warnings = [.. Model.Warnings, warning] });

    /// <summary>This model and its featurizer, fitted again on its rows.</summary>
    internal ChoquetKnnTransformer Refitted() => With(Updates.Remove([]));

    /// <summary>The class with the threshold, or else the rarer of two.</summary>
    internal int PositivePlace(string parameter) => Model.Contents.Task.Threshold?.Class ?? RarerClass(parameter);

    private AppendingMapper? AnomalyLabelsOf(DataViewSchema input) =>
        (Model.Contents.Task as AnomalyTask)?.Label?.MapperOf(input);

    private ChoquetKnnTransformer WithThreshold(float threshold, int positive)
    {
        var task = Model.Contents.Task.WithThreshold(new(positive, (float)Check.Within(threshold, 0, 1)), nameof(threshold));
        return With(Model.Contents with { Task = task });
    }

    private ChoquetKnnTransformer With(ModelContents contents) => new(new ChoquetKnnModelParameters(contents), Settings);

    private ChoquetKnnTransformer With((ModelContents Model, TableSchema? Table) updated) =>
        With(updated.Model).Behind(updated.Table);

    private ChoquetKnnTransformer With(UncertaintyRequest uncertainty) => new(Model, Settings with { Uncertainty = uncertainty });

    private ChoquetKnnTransformer WithDistinctNames(ScoringSettings settings)
    {
        var changed = new ChoquetKnnTransformer(Model, settings);
        changed.Outputs.RequireDistinctNames();
        return changed;
    }

    private int RarerClass(string name) =>
        Model.ClassNames.Count switch
        {
            < 2 => 0,
            2 => 2 * Model.Contents.Fitted.Training.Outcomes.Values.AsSpan().Count(1) > Model.NumberOfTrainingRows ? 0 : 1,
            _ => throw new ArgumentException(
                "The model has more than two classes. Name the one that the threshold is for.",
                name
            ),
        };
}
