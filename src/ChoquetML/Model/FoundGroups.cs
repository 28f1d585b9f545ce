using ChoquetML.Core.PostFit.Groups;
using ChoquetML.Inference;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Model;

/// <summary>Looks for a column whose rows belong together, and gives a model its answers for new groups.</summary>
internal static class FoundGroups
{
    // The groups of an unnamed number must hold this share of the label's variance.
    private const double LeastShareBetween = 0.5;

    /// <param name="unused">The groups by each column that is no feature.</param>
    public static ModelContents WithGroupsFound(
        this ModelContents model,
        IEnumerable<(string Name, int[] Groups)> unused,
        Execution execution
    )
    {
        var ofIds = model.Ids is null ? null : NewGroups.ColumnOf(model.Ids.Column, [], model.Fitted.Training, model.Ids);
        GroupColumn[] unsaved =
        [
            .. unused.Select(each => new GroupColumn(each.Name, each.Groups, [], NameHints.IsId(each.Name))),
        ];
        GroupColumn[] candidates = [.. new[] { ofIds }.OfType<GroupColumn>(), .. AmongFeatures(model), .. unsaved];
        if (GroupSearch.Find(model.Fitted, candidates, execution) is not { } found)
        {
            return model;
        }

        if (!unsaved.Contains(found))
        {
            return model.WithGroups(found, execution);
        }

        var population = PopulationModel.Fit(model.Fitted, found, model.Settings, execution);
        Tell(population, found, "Its values are not saved, so every row is answered as one of a new group.");
        return model.With(population) with { Origin = model.Origin with { Group = found.Name } };
    }

    private static ModelContents WithGroups(this ModelContents model, GroupColumn column, Execution execution)
    {
        var population = PopulationModel.Fit(model.Fitted, column, model.Settings, execution);
        Tell(model.Fitted, column, "A row of a new one is judged by the errors with whole groups left out.");
        return model with { NewGroups = new(column, new(population), model.Fitted.Training, model.Ids) };
    }

    private static void Tell(IFittedModel model, GroupColumn column, string effect)
    {
        string note = $"New groups: rows with the same {Phrase.Quote(column.Name)} belong together. {effect}";
        model.Report.Choices.Remove(note);
        model.Report.Choices.Add(note);
    }

    /// <summary>The categories, the texts, and the whole numbers that are ids.</summary>
    private static IEnumerable<GroupColumn> AmongFeatures(ModelContents model)
    {
        var training = model.Fitted.Training;
        foreach (var parts in Sorting.Identity(model.Layout.Count).GroupBy(place => model.Layout.Features[place].ColumnName))
        {
            int first = parts.First();
            bool isNumber = !training.Categorical[first];
            if (training.Times.Any(time => time.Column == first) || (isNumber && !HasWholeNumbers(training, first)))
            {
                continue;
            }

            bool isId = NameHints.IsId(parts.Key);
            if (!isNumber || isId || (!NameHints.IsQuantity(parts.Key) && Jumps(training, first)))
            {
                yield return NewGroups.ColumnOf(parts.Key, [.. parts], training, null) with
                {
                    IsId = isId,
                };
            }
        }
    }

    private static bool HasWholeNumbers(TrainingRows training, int feature) =>
        Enumerable
            .Range(0, training.Count)
            .Select(row => training.Values[row, feature])
            .All(value => float.IsNaN(value) || float.IsInteger(value));

    /// <summary>
    /// Whether a number tells much of the label, but says nothing of the next number's, as an id does. That is von Neumann's ratio
    /// of the means, which is 2 for a random order and near 0 for a quantity.
    /// </summary>
    private static bool Jumps(TrainingRows training, int feature)
    {
        double[] labels = training.Outcomes.Values;
        var byValue = training
            .Values.Column(feature)
            .Zip(labels)
            .GroupBy(row => row.First, row => row.Second)
            .OrderBy(rows => rows.Key);
        var (means, within) = (new List<double>(), 0.0);
        foreach (var rows in byValue)
        {
            means.Add(rows.Average());
            within += rows.Sum(label => Math.Pow(label - means[^1], 2));
        }

        return within / (labels.Length - means.Count) < (1 - LeastShareBetween) * labels.Variance()
            && means.Zip(means.Skip(1), (mean, next) => Math.Pow(next - mean, 2)).Mean() > means.Variance();
    }
}
