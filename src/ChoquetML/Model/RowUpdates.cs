using ChoquetML.Core.Anomalies;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.PostFit.Updating;

namespace ChoquetML.Model;

/// <summary>Adds rows of a data view to a model, or takes rows out, and fits it again. The rows that stay keep their numbers.</summary>
/// <param name="table">The schema of the <c>FeaturizeTable</c> before the model, if that is to be fitted again too.</param>
internal sealed class RowUpdates(ModelContents model, TableSchema? table, Execution execution)
{
    // A model that is updated every day must not collect warnings without end.
    private const int MostWarnings = 50;

    /// <summary>Whether the featurizer has made the keys of the classes, so that those can change with the rows.</summary>
    private bool OwnsClasses =>
        model is { Task: MulticlassTask, Settings: not null, Labels.AreTexts: true }
        && table?.Label is { Kind: LabelKind.Classes } label
        && model.Labels.Names.Take(label.Classes.Count).SequenceEqual(label.Classes);

    public (ModelContents Model, TableSchema? Table) Add(IDataView input, string features, string? label)
    {
        var (schema, origin) = (input.Schema, model.Origin);
        string? IfThere(string? name) => name is not null && schema.GetColumnOrNull(name) is not null ? name : null;
        var columns = new InputColumns(label ?? origin.Label, features, IfThere(origin.Weight), IfThere(origin.Group))
        {
            Id = IfThere(model.Ids?.Column),
        };
        var task = model.Task as LabelledTask;
        columns.Require(name => ColumnKind.Find(schema, name), requireLabel: task is null ? null : _ => { });
        ColumnErrors.RequireFeatures(schema, features, model.Layout.SlotCount);
        var source = task?.LaterSourceOf(schema, schema[columns.Label], model.Labels);
        if (IsEmpty(input))
        {
            return (model, table);
        }

        var warnings = new ConcurrentQueue<FitWarning>();
        var reading = execution with { Warn = warnings.Enqueue };
        if (task is RegressionTask && model.Settings is { IsAuto: true })
        {
            source = source!.WithoutMissingCodes(input, model.Fitted.Training.Outcomes.Values, reading);
        }

        var data = TrainingData.Read(input, columns, model.Layout, task, source, model.MissingValues, reading);
        int rowsSeen = checked(origin.RowsSeen + data.RowsSeen);
        int[] numbers = [.. model.RowNumbers, .. data.RowNumbers.Select(number => origin.RowsSeen + number)];
        var classes = source?.Classes() ?? LabelValues.None;
        if (!OwnsClasses)
        {
            WarnOfNewClasses(model.Labels, classes, reading);
        }

        var addedIds = data.Ids?.Texts ?? Enumerable.Repeat("", data.RowNumbers.Length);
        var ids = model.Ids is { } known ? known with { Texts = [.. known.Texts, .. addedIds] } : null;
        var ofIds = ids?.Check(firstNew: model.RowNumbers.Length, mayRepeat: ids.Column == model.GroupColumn) ?? [];
        var larger = model with
        {
            Ids = ids,
            Texts = model.Texts.Append(
                model.RowNumbers.Length,
                TextsIn(input, schema[features], data.RowNumbers),
                data.RowNumbers.Length
            ),
            Labels = classes,
            RowNumbers = numbers,
            Warnings = [.. model.Warnings, .. warnings, .. ofIds.Select(warning => warning.Located(numbers, ids))],
            Origin = origin with { RowsSeen = rowsSeen },
        };
        if (data.Outcomes is not { } outcomes)
        {
            Limits.CheckCells(numbers.Length, data.Rows.Columns);
            float[] values = [.. model.RowModel.Stored.Values.Values, .. data.Rows.Values];
            return Refit(larger, model.RowModel.Stored with { Values = new(numbers.Length, data.Rows.Columns, values) });
        }

        double unit = columns.Weight is null ? 1 : origin.WeightUnit;
        var added = outcomes with { Weights = Array.ConvertAll(outcomes.Weights, weight => weight / unit) };
        var change = RowChange.Adding(model.Fitted.Training, data.RowsFor(model.Layout) with { Outcomes = added });
        return model.Settings is null ? Reindex(larger, change) : Refit(larger, change.Training);
    }

    /// <summary>Takes out some of the rows, but not all, by their numbers.</summary>
    public (ModelContents Model, TableSchema? Table) Remove(HashSet<int> numbers)
    {
        int[] kept = [.. Enumerable.Range(0, model.RowNumbers.Length).Where(row => !numbers.Contains(model.RowNumbers[row]))];

        // A warning that names a row may quote it too.
        var smaller = model with
        {
            RowNumbers = Array.ConvertAll(kept, row => model.RowNumbers[row]),
            Ids = model.Ids?.Take(kept),
            Texts = model.Texts.Take(kept),
            Warnings = [.. model.Warnings.Where(warning => !numbers.Overlaps(warning.Rows))],
        };
        if (model.Detector is { Stored: var stored })
        {
            return Refit(smaller, stored with { Values = stored.Values.TakeRows(kept) });
        }

        var change = RowChange.Keeping(model.Fitted.Training, kept);
        if (model.Settings is null)
        {
            return Reindex(smaller, change);
        }

        var (described, rows) = OwnsClasses ? WithoutEmptyClasses(smaller, change.Forgetting()) : (smaller, change.Forgetting());
        return Refit(described, rows);
    }

    private static (ModelContents Model, TrainingRows Rows) WithoutEmptyClasses(ModelContents contents, TrainingRows rows)
    {
        int[] kept = [.. rows.Outcomes.Values.Select(label => (int)label).Distinct().Order()];
        var labels = contents.Labels.With([.. kept.Select(place => contents.Labels.Names[place])]);
        var threshold =
            contents.Task.Threshold is { } old && kept.Contains(old.Class)
                ? old with
                {
                    Class = Array.IndexOf(kept, old.Class),
                }
                : null;
        string[] gone = [.. contents.Labels.Names.Except(labels.Names)];
        var described = contents with
        {
            Labels = labels,
            Task = new MulticlassTask(threshold),
            Warnings = Array.FindAll(contents.Warnings, warning =>
                !gone.Any(name => warning.Message.Contains(Phrase.Quote(name), StringComparison.Ordinal))
            ),
        };
        double[] values = Array.ConvertAll(rows.Outcomes.Values, label => (double)Array.BinarySearch(kept, (int)label));
        return (described, rows with { Outcomes = rows.Outcomes with { Values = values, Task = labels.LearningTask } });
    }

    /// <summary>The added rows' categories and texts as they were written, since their features lack what is new.</summary>
    private RowTexts TextsIn(IDataView input, DataViewSchema.Column features, int[] rows)
    {
        if (table is null)
        {
            return RowTexts.Of(input, features, model.Layout, rows);
        }

        var match = new ColumnMatch(table, input.Schema, columnCount: features.Index);
        var worded = table.Encoders.Where(encoder =>
            encoder is CategoryEncoder or TextEncoder && match[encoder.Name] is not null
        );
        return new(
            worded.ToDictionary(
                encoder => encoder.Name,
                encoder => RowTexts.Read(input, match[encoder.Name]!, rows, encoder.Keys)
            )
        );
    }

    /// <param name="changed">Contents that already describe the rows.</param>
    private (ModelContents Model, TableSchema? Table) Refit(ModelContents changed, StoredRows rows)
    {
        var pending = new PendingFit(
            changed,
            rows,
            OwnsClasses ? table! with { Label = table.Label!.With(changed.Labels.Names) } : table
        );
        (changed, rows, var schema) = table is null ? pending : new Recoding(pending).Run(execution);
        var warnings = new ConcurrentQueue<FitWarning>(changed.Warnings.Where(warning => !IsAboutTheFit(warning.Kind)));
        var fitting = execution with { Warn = warning => warnings.Enqueue(warning.Located(changed.RowNumbers, changed.Ids)) };
        if (rows is TrainingRows training)
        {
            var origin = changed.Origin with { WeightUnit = changed.Origin.WeightUnit * training.Outcomes.Weights.Average() };
            changed = WithFit(changed with { Origin = origin }, ModelFitter.Fit(training, model.Settings!, fitting), fitting);
        }
        else
        {
            changed = changed.With(AnomalyFitter.Fit(rows, model.Detector!.Settings, fitting));
        }

        return (changed with { Warnings = [.. warnings.TakeLast(MostWarnings)] }, schema);
    }

    private (ModelContents Model, TableSchema? Table) Reindex(ModelContents changed, RowChange change)
    {
        var warnings = changed.Warnings.Where(warning => warning.Kind != FitWarningKind.Stale).ToList();
        var indexing = execution with { Warn = warnings.Add };
        indexing.WarnOf(
            FitWarningKind.Stale,
            "This model does not hold its settings, so it keeps the scaling, the measure and the categories of its first rows. Train it again to renew them."
        );
        changed = WithFit(
            changed with
            {
                Texts = RowTexts.None,
            },
            KnnUpdater.Update((KnnModel)model.Fitted, change, indexing),
            indexing
        );
        return (changed with { Warnings = [.. warnings.TakeLast(MostWarnings)] }, table);
    }

    /// <summary>Groups that no one named are looked for again.</summary>
    private static ModelContents WithFit(ModelContents contents, IRowModel fitted, Execution execution)
    {
        var changed = contents.With(fitted) with { NewGroups = null };
        return changed.Origin.Group is null ? changed.WithGroupsFound([], execution) : changed;
    }

    private static bool IsAboutTheFit(FitWarningKind kind) =>
        kind is FitWarningKind.Fallback or FitWarningKind.WildLabels or FitWarningKind.Stale;

    private static void WarnOfNewClasses(LabelValues before, LabelValues after, Execution execution)
    {
        if (after.Count > before.Count)
        {
            string more = after.Count > before.Count + 1 ? Text.Of($" and {after.Count - before.Count - 1:N0} more") : "";
            execution.WarnOf(
                FitWarningKind.NewClasses,
                $"The added rows bring the new class '{after.Names[before.Count]}'{more}. A MapValueToKey that was fitted before has no key for it, so Evaluate would not count its rows. To evaluate, key the labels anew: give MapValueToKey the model's ClassNames as keyData."
            );
        }
    }

    private static bool IsEmpty(IDataView input)
    {
        using var cursor = input.OpenCursor([]);
        return !cursor.MoveNext();
    }
}
