using ChoquetML.Core.Common.Models;
using ChoquetML.Core.PostFit.Uncertainty;
using ChoquetML.Tests.Featurization;

namespace ChoquetML.Tests;

/// <summary>A feature that alone gives the label away is named, and no other.</summary>
[Trait("Category", "Statistics")]
public class LabelLeakTests
{
    private const int Count = 600;

    [Theory]
    [InlineData("choquet")]
    [InlineData("binary-auto")]
    [InlineData("regression")]
    [InlineData("regression-auto")]
    public void BothTrainersWarn(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data(200);
        FitWarning[] Leaks(double[][] table) =>
            [
                .. Lab.Reload(subject.Pipeline(lab).Fit(lab.View(table, labels)))
                    .GetChoquetKnnModel()
                    .Warnings.Where(warning => warning.Kind == FitWarningKind.LabelLeak),
            ];

        Assert.Empty(Leaks(rows));
        var leak = Assert.Single(Leaks([.. rows.Zip(labels, (row, label) => row.Append(Math.Exp(label)).ToArray())]));
        Assert.Contains("4", leak.Message);
        Assert.Contains(leak.Message, lab.Warnings);
    }

    [Theory]
    [InlineData("a category for each class", true)]
    [InlineData("many categories for each class", true)]
    [InlineData("missing for one class", true)]
    [InlineData("wrong once in 300 rows", true)]
    [InlineData("wrong once in 20 rows", false)]
    [InlineData("an id, in a file sorted by class", false)]
    [InlineData("pairs of rows", false)]
    [InlineData("constant", false)]
    public void AFeatureIsJudgedOnOtherRows(string kind, bool leaks)
    {
        var random = new Random(1);
        int[] classes = [.. Enumerable.Range(0, Count).Select(row => row < Count / 2 ? 0 : 1)];
        float ValueOf(int row) =>
            kind switch
            {
                "a category for each class" => classes[row],
                "many categories for each class" => (2 * random.Next(20)) + classes[row],
                "missing for one class" => classes[row] == 0 ? float.NaN : random.NextSingle(),
                "wrong once in 300 rows" => row % 300 == 7 ? 1 - classes[row] : classes[row],
                "wrong once in 20 rows" => row % 20 == 7 ? 1 - classes[row] : classes[row],
                "an id, in a file sorted by class" => row,
                "pairs of rows" => random.Next(Count / 2),
                _ => 0,
            };

        Assert.Equal(leaks, Leaks(Outcomes.OfClasses(classes, Count), ValueOf, isCategorical: kind != "missing for one class"));
    }

    [Theory]
    [InlineData("a date for most who left", true)]
    [InlineData("a status for most who left", true)]
    [InlineData("a date for a third of those who left", false)]
    [InlineData("a status that some who stayed have too", false)]
    [InlineData("a bill of 0 for most who left", true)]
    [InlineData("a coarse measurement that is low for those who left", false)]
    [InlineData("a measurement that is high for most who left", false)]
    public void AColumnThatMarksMostOfAClassIsNamed(string kind, bool leaks)
    {
        var (lab, random) = (new Lab(), new Random(1));
        bool[] left = [.. Enumerable.Range(0, Count).Select(row => row % 5 == 0)];
        string Date() => FormattableString.Invariant($"{new DateTime(2024, 1, 1).AddDays(random.Next(300)):yyyy-MM-dd}");
        string CellOf(bool hasLeft, int row) =>
            kind switch
            {
                "a date for most who left" => hasLeft && row % 50 != 0 ? Date() : "",
                "a status for most who left" => hasLeft && row % 15 != 0 ? "closed" : random.OneOf("open", "new"),
                "a date for a third of those who left" => hasLeft && row % 15 == 0 ? Date() : "",
                "a status that some who stayed have too" => (hasLeft ? row % 50 != 0 : row % 20 == 1) ? "late" : "paid",
                "a bill of 0 for most who left" => $"{(hasLeft && row % 15 != 0 ? 0 : random.Next(10, 99))}",
                "a coarse measurement that is low for those who left" =>
                    $"{(hasLeft && row % 100 != 0 ? random.OneOf(1, 2, 2, 2, 2, 3) : random.Next(10, 25))}",
                _ => $"{random.Next(100) + (hasLeft && row % 25 != 0 ? 100 : 0)}",
            };
        var data = Frame.Of(
            Frame.Column("bill", left.Select(_ => random.NextSingle())),
            Frame.Texts("extra", left.Select(CellOf)),
            Frame.Texts("Label", left.Select(hasLeft => hasLeft ? "left" : "stayed"))
        );

        lab.Context.Transforms.FeaturizeTable().Append(lab.Context.MulticlassClassification.Trainers.ChoquetKnn()).Fit(data);

        string[] warnings = [.. lab.Warnings.Where(warning => warning.Contains("alone gives"))];
        Assert.Equal(leaks ? 1 : 0, warnings.Length);
        Assert.All(warnings, warning => warning.AssertMentions("'extra'", "'left'"));
    }

    [Fact]
    public void ARareClassIsFoundInALongTable()
    {
        int[] classes = [.. Enumerable.Range(0, 100_000).Select(row => row % 2000 == 0 ? 1 : 0)];
        var outcomes = Outcomes.OfClasses(classes, classes.Length);

        Assert.True(Leaks(outcomes, row => classes[row], isCategorical: true));
        Assert.False(Leaks(outcomes, row => row % 7, isCategorical: true));
    }

    [Fact]
    public void CopiesAndGroupsDoNotVouchForEachOther()
    {
        double[] ofPerson = new Random(1).Row(Count / 6);
        var visits = Outcomes.OfTargets([.. Enumerable.Range(0, Count).Select(row => ofPerson[row / 6])], Count);
        float[] copies = [.. Enumerable.Range(0, Count).SelectMany(row => new float[] { row / 6, row / 6 % 7 })];

        Assert.True(Leaks(visits, row => row / 6, isCategorical: true));
        Assert.False(
            Leaks(
                visits with
                {
                    Groups = [.. Enumerable.Range(0, Count).Select(row => row / 6)],
                },
                row => row / 6,
                isCategorical: true
            )
        );
        Assert.Empty(
            LabelLeaks.Find(new TrainingRows(new RowMatrix<float>(Count, 2, copies), [true, true], visits), Execution.Serial)
        );
    }

    private static bool Leaks(Outcomes outcomes, Func<int, float> valueOf, bool isCategorical)
    {
        var random = new Random(2);
        float[] values = [.. Enumerable.Range(0, outcomes.Count).SelectMany(row => new[] { random.NextSingle(), valueOf(row) })];
        var training = new TrainingRows(new RowMatrix<float>(outcomes.Count, 2, values), [false, isCategorical], outcomes);
        int[] found = LabelLeaks.Find(training, Execution.Serial);
        Assert.DoesNotContain(0, found);
        return found.Length > 0;
    }
}
