using ChoquetML.Tests.Featurization;
using MathNet.Numerics.Distributions;

namespace ChoquetML.Tests.Shifts;

/// <summary>Queries of groups that training had, and of groups that it never had.</summary>
public class NewGroupTests
{
    private const int Patients = 200;
    private const int VisitsInTraining = 6;

    // Each patient has a level of size 3 and a height that gives them away. A dose adds to it, and noise of size 0.5.
    private static readonly Visit[] Training = Visits(0, Patients, VisitsInTraining, seed: 1);
    private static readonly Visit[] OfKnown = Visits(0, Patients, 3, seed: 2);
    private static readonly Visit[] OfNew = Visits(Patients, 400, 1, seed: 3);

    [Theory]
    [InlineData("feature", false)]
    [InlineData("id", false)]
    [InlineData("id", true)]
    public void OneModelAnswersForKnownAndForNewPatients(string role, bool isPaper)
    {
        var model = Defaults.Regress(Training.View(), WithPatientAs(role), isPaper);
        var named = Defaults.Regress(Training.View(), WithPatientAs("group"), isPaper);

        var (known, strangers) = (model.Outcomes(OfKnown.View()), model.Outcomes(OfNew.View()));

        Assert.Equal("Patient", model.GetChoquetKnnModel().GroupColumnName);
        string.Join('\n', model.GetChoquetKnnModel().Choices).AssertMentions("New groups", "'Patient'");
        Assert.InRange(strangers.Held(), 0.85, 0.96);
        Near.Equal(named.Outcomes(OfNew.View()).Error(), strangers.Error(), relative: 0.05);
        Assert.InRange(known.Held(), 0.85, 0.96);
        Assert.True(known.Width() < (isPaper ? 1 : 0.7) * strangers.Width());
    }

    [Fact]
    public void AnIgnoredColumnIsFoundButNotSavedSoEveryRowIsNew()
    {
        var model = Defaults.Regress(Training.View(), WithPatientAs("ignored"));

        Assert.Equal("Patient", model.GetChoquetKnnModel().GroupColumnName);
        Assert.InRange(model.Outcomes(OfNew.View()).Held(), 0.85, 0.96);
        Assert.Equal(
            model.Outcomes(OfKnown.Select(visit => visit with { Patient = "other" }).View()),
            model.Outcomes(OfKnown.View())
        );
        Assert.DoesNotContain(Training[0].Patient, Lab.TextOf(model), StringComparison.Ordinal);
        Assert.Contains(Training[0].Patient, Lab.TextOf(Defaults.Regress(Training.View())), StringComparison.Ordinal);
    }

    [Fact]
    public void ANumberCanBeTheGroup()
    {
        IDataView Numbered(Visit[] visits) =>
            visits.Select(visit => new NumberedVisit(int.Parse(visit.Patient[8..], null), visit.Dose, visit.Y)).View();

        var model = Defaults.Regress(Numbered(Training));

        Assert.Equal("Proband", model.GetChoquetKnnModel().GroupColumnName);
        Assert.InRange(model.Outcomes(Numbered(OfNew)).Held(), 0.85, 0.96);
    }

    [Theory]
    [InlineData("feature")]
    [InlineData("id")]
    [InlineData("ignored")]
    public void ShuffledLabelsHaveNoGroups(string role)
    {
        float[] labels = Array.ConvertAll(Training, visit => visit.Y);
        new Random(1).Shuffle(labels);

        var model = Defaults.Regress(
            Training.Zip(labels, (visit, label) => visit with { Y = label }).View(),
            WithPatientAs(role)
        );

        Assert.Null(model.GetChoquetKnnModel().GroupColumnName);
    }

    [Theory]
    [InlineData("feature", false)]
    [InlineData("feature", true)]
    [InlineData("id", false)]
    public void AZipAnExplanationAndAGraphAgreeOnBothKinds(string role, bool isPaper) =>
        Defaults.AssertAllAgree(
            Defaults.Regress(Training.View(), WithPatientAs(role), isPaper),
            OfKnown[..6].Zip(OfNew).SelectMany(pair => new[] { pair.First, pair.Second }).View(),
            exports: role != "id"
        );

    [Fact]
    public void ClassSetsHoldForNewPatients()
    {
        IDataView Graded(Visit[] visits) =>
            visits
                .Select(visit => new GradedVisit(visit.Patient, visit.Height, visit.Dose, visit.Y > 24 ? "high" : "low"))
                .View();

        var model = Defaults.Classify(Graded(Training), WithPatientAs("id"));

        Assert.InRange(model.HeldInSets(Graded(OfNew)), 0.85, 0.97);
    }

    [Fact]
    public void AnUpdateMakesAPatientKnownAndARemovalNewAgain()
    {
        var model = Defaults.Regress(Training.View(), WithPatientAs("id"));
        var (added, asked) = (Visits(Patients, 1, VisitsInTraining, seed: 4), Visits(Patients, 1, 5, seed: 5).View());

        var updated = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(added.View())));
        var restored = updated.WithChoquetKnn(knn => knn.WithoutIds([added[0].Patient]));

        Assert.True(updated.Outcomes(asked).Width() < 0.7 * model.Outcomes(asked).Width());
        Near.Equal(model.Outcomes(asked).Width(), restored.Outcomes(asked).Width(), relative: 0.05);
    }

    private static TableFeaturizingEstimator.Options WithPatientAs(string role) =>
        role switch
        {
            "id" => new() { IdColumnName = nameof(Visit.Patient) },
            "group" => new() { GroupColumnName = nameof(Visit.Patient) },
            "ignored" => new() { IgnoredColumns = [nameof(Visit.Patient)] },
            _ => new(),
        };

    private static Visit[] Visits(int first, int patients, int visits, int seed)
    {
        var random = new Random(seed);
        var people = new Random(0);
        var traits = Enumerable
            .Range(0, first + patients)
            .Select(_ => (Level: Normal.Sample(people, 20, 3), Height: people.NextSingle(), Weight: people.NextSingle()))
            .ToArray();
        return
        [
            .. from patient in Enumerable.Range(first, patients)
            from visit in Enumerable.Range(0, visits)
            let dose = random.NextSingle()
            let label = traits[patient].Level + (8 * dose) + Normal.Sample(random, 0, 0.5)
            select new Visit($"patient {1000 + patient}", traits[patient].Height, traits[patient].Weight, dose, (float)label),
        ];
    }

    private sealed record Visit(string Patient, float Height, float Weight, float Dose, float Y);

    private sealed record NumberedVisit(int Proband, float Dose, float Y);

    private sealed record GradedVisit(string Patient, float Height, float Dose, string Y);
}
