using ChoquetML.Core.Common.Folds;

namespace ChoquetML.Tests;

/// <summary>Rows that belong together, in tuning and in folds.</summary>
public class GroupTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData("Name")]
    [InlineData("Number")]
    [InlineData("Key")]
    public void TuningOnNearCopiesIsNotOverconfident(string column)
    {
        double LogLoss(string? group)
        {
            var model = Keyed(Tuned(group)).Fit(View(Visits(1)));
            var newcomers = _ml.Transforms.DropColumns("Number").Fit(View(Visits(2))).Transform(View(Visits(2)));
            return _ml.BinaryClassification.Evaluate(model.Transform(newcomers)).LogLoss;
        }

        // The labels are coin tosses, so one bit is the best there is.
        Assert.InRange(LogLoss(column), 0.9, 1.15);
        Assert.True(LogLoss(null) > 1.5);
    }

    [Theory]
    [InlineData("Name")]
    [InlineData("Number")]
    [InlineData("Key")]
    public void EachMissingValueIsAGroupOfItsOwn(string column)
    {
        var visits = Visits(1);
        foreach (var visit in visits)
        {
            visit.Name = "";
            visit.Number = double.NaN;
        }

        float[][] Scores(string? group) => Lab.ScoresOf(Keyed(Tuned(group)).Fit(View(visits)).Transform(View(Visits(2))));
        Near.Equal(Scores(null).SelectMany(row => row), Scores(column).SelectMany(row => row));
    }

    [Fact]
    public void OneGroupFallsBackWithAWarning()
    {
        var visits = Visits(1);
        Array.ForEach(visits, visit => visit.Name = "same");
        var warning = Assert.Single(Keyed(Tuned("Name")).Fit(View(visits)).GetChoquetKnnModel().Warnings);
        Assert.Equal(FitWarningKind.Fallback, warning.Kind);
    }

    [Theory]
    [InlineData("Absent", "was not found")]
    [InlineData("Features", "one value in each row")]
    public void AWrongGroupColumnIsNamed(string column, string fault) =>
        Assert.Matches(
            $"'{column}'.*{fault}",
            Assert.Throws<ArgumentOutOfRangeException>(() => Tuned(column).Fit(View(Visits(1)))).Message
        );

    [Fact]
    public void FoldsKeepGroupsWholeAndLabelsEven() => Draw.Cases(50, random =>
        {
            int count = random.Next(2, 8);
            int[] groups =
            [
                .. Enumerable.Range(0, random.Next(60, 120)).SelectMany(group => Enumerable.Repeat(group, random.Next(1, 6))),
            ];
            int[] labels = [.. groups.Select(group => group % 5 == 0 ? 1 : 0)];
            int[] folds = FoldAssignment.AssignByGroup(labels, groups, count, random.Next());

            Assert.All(groups.Zip(folds).GroupBy(row => row.First), rows => Assert.Single(rows.Distinct()));
            foreach (var rows in labels.Zip(folds).GroupBy(row => row.First))
            {
                int[] sizes = [.. Enumerable.Range(0, count).Select(fold => rows.Count(row => row.Second == fold))];
                Assert.InRange(sizes.Max() - sizes.Min(), 0, 5);
            }
        });

    [Fact]
    public void FoldsNeedAsManyGroupsAndFollowTheSeed()
    {
        int[] groups = [.. Enumerable.Range(0, 40).Select(row => row / 2)];
        Assert.NotEqual(
            FoldAssignment.AssignByGroup(new int[40], groups, 5, seed: 1),
            FoldAssignment.AssignByGroup(new int[40], groups, 5, seed: 2)
        );
        Assert.Equal([0, 1, 2], FoldAssignment.AssignByGroup([0, 1, 2], new string?[] { null, null, "a" }, 3, 0).Order());
        Assert.Contains(
            "2 groups",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => FoldAssignment.AssignByGroup([0, 1, 0], ["a", "b", "a"], 3, 0))
                .Message
        );
    }

    [Fact]
    public void CrossValidationByGroupIsAtChanceOnRandomLabels()
    {
        var data = View(Visits(1));
        var trainer = _ml.BinaryClassification.Trainers.ChoquetKnn(numberOfNeighbors: 3);
        double Accuracy(string? group) =>
            _ml
                .BinaryClassification.CrossValidateStratified(data, trainer, groupColumnName: group)
                .Average(fold => fold.Metrics.Accuracy);
        var folded = _ml.Data.AddStratifiedFolds(data, groupColumnName: "Name");

        Assert.InRange(Accuracy(null), 0.95, 1);
        Assert.InRange(Accuracy("Name"), 0.3, 0.7);
        Assert.All(folded.GetColumn<string>("Name").Zip(folded.GetColumn<uint>("Fold")).GroupBy(row => row.First), rows =>
            Assert.Single(rows.Distinct())
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(49)]
    public void StratifiedCrossValidationTestsEveryRowOnce(int count)
    {
        var visits = Visits(1)[..100];
        var pipeline = _ml
            .Transforms.Conversion.MapValueToKey("Class", "Label")
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn("Class"));
        var folds = _ml.MulticlassClassification.CrossValidateStratified(
            View(visits),
            pipeline,
            count,
            "Class",
            stratificationColumnName: "Label"
        );
        int[] trues = [.. folds.Select(fold => fold.ScoredHoldOutSet.GetColumn<bool>("Label").Count(label => label))];

        Assert.Equal(count, folds.Count);
        Assert.Equal(
            visits.Select(visit => visit.Amount).Order(),
            folds.SelectMany(fold => fold.ScoredHoldOutSet.GetColumn<float>("Amount")).Order()
        );
        Assert.InRange(trues.Max() - trues.Min(), 0, 1);
        Assert.Contains(
            "stratificationColumnName",
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    _ml.MulticlassClassification.CrossValidateStratified(View(visits), pipeline, count, "Class")
                )
                .Message
        );
    }

    [Fact]
    public void RegressionFoldsShareTheLargestLabels()
    {
        var visits = Visits(1)[..100];
        float topTenth = visits.Select(visit => visit.Amount).Order().ElementAt(90);
        var folds = _ml.Regression.CrossValidateStratified(
            View(visits),
            _ml.Regression.Trainers.ChoquetKnn("Amount"),
            labelColumnName: "Amount"
        );
        Assert.Equal(
            [2, 2, 2, 2, 2],
            folds.Select(fold => fold.ScoredHoldOutSet.GetColumn<float>("Amount").Count(amount => amount >= topTenth))
        );
    }

    /// <summary>Five near-copies of each of 80 subjects, whose labels are random.</summary>
    private static Visit[] Visits(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. from subject in Enumerable.Range(0, 80)
            let centre = random.Row(3)
            let label = random.Next(2) == 0
            from copy in Enumerable.Range(0, 5)
            select new Visit
            {
                Features = Lab.Floats(centre.Select(value => value + (0.001 * random.NextDouble()))),
                Label = label,
                Amount = random.NextSingle(),
                Name = $"subject {subject}",
                Number = 1e15 + subject,
            },
        ];
    }

    private IDataView View(Visit[] visits) => _ml.Data.LoadFromEnumerable(visits);

    private EstimatorChain<ChoquetKnnTransformer> Keyed(ChoquetKnnTrainer trainer) =>
        _ml.Transforms.Conversion.MapValueToKey("Key", "Name").Append(trainer);

    private ChoquetKnnTrainer Tuned(string? group) =>
        _ml.BinaryClassification.Trainers.ChoquetKnn(
            new ChoquetKnnTrainer.Options
            {
                Measure = MeasureKind.Blend,
                Votes = VoteWeighting.Tuned,
                GroupColumnName = group,
            }
        );

    private sealed class Visit
    {
        [VectorType(3)]
        public float[] Features { get; set; } = [];

        public bool Label { get; set; }

        public float Amount { get; set; }

        public string Name { get; set; } = "";

        public double Number { get; set; }
    }
}
