using System.Collections.Concurrent;
using ChoquetML.Core.Anomalies;
using ChoquetML.Core.PostFit.Updating;

namespace ChoquetML.Model;

/// <summary>Adds rows of a data view to a model, and takes rows out of it. The rows that stay keep their numbers.</summary>
internal static class RowUpdates
{
    // A model that is updated every day must not collect warnings without end.
    private const int MostWarnings = 50;

    public static ModelContents WithRows(
        this ModelContents model,
        IDataView input,
        string features,
        string? label,
        Execution execution
    )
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
            return model;
        }

        var warnings = new ConcurrentQueue<FitWarning>();
        var reading = execution with { Warn = warnings.Enqueue };
        if (task is RegressionTask && model.History.Settings is { IsAuto: true })
        {
            source = source!.WithoutMissingCodes(input, model.Fitted.Training.Outcomes.Values, reading);
        }

        var data = TrainingData.Read(input, columns, model.Layout, task, source, model.MissingValues, reading);
        int rowsSeen = checked(origin.RowsSeen + data.RowsSeen);
        int[] numbers = [.. model.RowNumbers, .. data.RowNumbers.Select(number => origin.RowsSeen + number)];
        var classes = source?.Classes() ?? LabelValues.None;
        WarnOfNewClasses(model.Labels, classes, reading);
        var addedIds = data.Ids?.Texts ?? Enumerable.Repeat("", data.RowNumbers.Length);
        var ids = model.Ids is { } known ? known with { Texts = [.. known.Texts, .. addedIds] } : null;
        var ofIds = ids?.Check(firstNew: model.RowNumbers.Length, mayRepeat: ids.Column == model.GroupColumn) ?? [];
        var larger = model with
        {
            Ids = ids,
            Labels = classes,
            RowNumbers = numbers,
            Warnings = [.. model.Warnings, .. warnings, .. ofIds.Select(warning => warning.Located(numbers, ids))],
            Origin = origin with { RowsSeen = rowsSeen },
        };
        if (data.Outcomes is not { } outcomes)
        {
            Limits.CheckCells(numbers.Length, data.Rows.Columns);
            float[] values = [.. model.RowModel.Stored.Values.Values, .. data.Rows.Values];
            return Refitted(larger, new(numbers.Length, data.Rows.Columns, values), execution);
        }

        double unit = columns.Weight is null ? 1 : origin.WeightUnit;
        var added = outcomes with { Weights = Array.ConvertAll(outcomes.Weights, weight => weight / unit) };
        var change = RowChange.Adding(model.Fitted.Training, data.RowsFor(model.Layout) with { Outcomes = added });
        return Updated(larger, change, execution);
    }

    /// <summary>Takes out some of the rows, but not all, by their numbers.</summary>
    public static ModelContents WithoutRows(this ModelContents model, HashSet<int> numbers, Execution execution)
    {
        int[] kept = [.. Enumerable.Range(0, model.RowNumbers.Length).Where(row => !numbers.Contains(model.RowNumbers[row]))];

        // A warning that names a row may quote it too.
        var smaller = model with
        {
            RowNumbers = Array.ConvertAll(kept, row => model.RowNumbers[row]),
            Ids = model.Ids?.Take(kept),
            Warnings = [.. model.Warnings.Where(warning => !numbers.Overlaps(warning.Rows))],
        };
        return model.Detector is { } detector
            ? Refitted(smaller, detector.Stored.Values.TakeRows(kept), execution)
            : Updated(smaller, RowChange.Keeping(model.Fitted.Training, kept), execution);
    }

    /// <summary>An anomaly detector's fit is cheap and its threshold depends on every row, so it is always made again.</summary>
    private static ModelContents Refitted(ModelContents model, RowMatrix<float> rows, Execution execution)
    {
        var warnings = model.Warnings.Where(warning => !IsAboutTheFit(warning.Kind)).ToList();
        var stored = model.RowModel.Stored with { Values = rows };
        var detector = AnomalyFitter.Fit(stored, model.Detector!.Settings, execution with { Warn = warnings.Add });
        return model.With(detector) with { Warnings = [.. warnings.TakeLast(MostWarnings)] };
    }

    /// <summary>Brings the fitted model in line with contents that already describe the changed rows.</summary>
    private static ModelContents Updated(ModelContents model, RowChange change, Execution execution)
    {
        var warnings = new ConcurrentQueue<FitWarning>();
        execution = execution with { Warn = warning => warnings.Enqueue(warning.Located(model.RowNumbers, model.Ids)) };
        var (fitted, history, isRefitted) = ModelUpdater.Update(model.Fitted, model.History, change, execution);
        var standing = model.Warnings.Where(warning => !isRefitted || !IsAboutTheFit(warning.Kind));
        double rescaling = isRefitted ? change.Training.Outcomes.Weights.Average() : 1;
        var updated = model.With(fitted) with
        {
            History = history,
            Warnings = [.. standing.Concat(warnings).TakeLast(MostWarnings)],
            Origin = model.Origin with { WeightUnit = model.Origin.WeightUnit * rescaling },
        };
        return updated.WithGroupsRenewed(execution);
    }

    private static bool IsAboutTheFit(FitWarningKind kind) =>
        kind is FitWarningKind.Fallback or FitWarningKind.WildLabels or FitWarningKind.Refitted;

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
