using ChoquetML.Tests.Shifts;

namespace ChoquetML.Tests.Serving;

/// <summary>Updates of a <c>FeaturizeTable</c> pipeline, held to a new fit of the same rows.</summary>
public class TableUpdateTests
{
    private static readonly MLContext Ml = new(0);
    private static readonly string[] Words = ["late", "gift", "bulk", "rush", "return", "sample"];

    [Theory]
    [InlineData(6, false)]
    [InlineData(6, true)]
    [InlineData(60, false)]
    [InlineData(60, true)]
    public void NewShopsAndWordsAreLearned(int shops, bool isPaper)
    {
        var (old, added, test) = (
            Draw(400, 0, shops, 3, seed: 1),
            Draw(200, shops, 4, 6, seed: 2),
            Load(Draw(300, shops, 4, 6, seed: 3))
        );
        var model = Lab.Reload(Defaults.Regress(Load(old), isPaper: isPaper));

        var updated = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(Load(added))));

        double fresh = Defaults.Regress(Load([.. old, .. added]), isPaper: isPaper).Outcomes(test).Error();
        Near.Equal(fresh, Lab.Reload(updated).Outcomes(test).Error(), relative: 0.03);
        Assert.True(model.Outcomes(test).Error() > 1.5 * fresh);
    }

    [Fact]
    public void AWordThatComesOnceInEachUpdateIsLearned()
    {
        var model = Defaults.Regress(Load(Draw(200, 0, 6, 3, seed: 1)));
        foreach (var sale in Draw(2, 0, 6, 3, seed: 2))
        {
            var rows = model.Transform(Load([sale with { Note = $"{sale.Note} zebra" }]));
            model = Lab.Reload(model.WithChoquetKnn(knn => knn.WithRows(rows)));
        }

        Assert.Contains(model.GetChoquetKnnModel().Features.SelectMany(feature => feature.Terms), term => term.Text == "zebra");
    }

    [Fact]
    public void ANewClassGetsAKeyAndARemovedOneLosesItsName()
    {
        IDataView Rows(params string[] classes) =>
            Ml.Data.LoadTable(
                from name in classes
                from row in Enumerable.Range(0, 30)
                select new
                {
                    Who = name + row,
                    Size = name.Length + (row / 100.0),
                    Y = name,
                }
            );
        var model = Defaults.Classify(Rows("ox", "heron"), new() { IdColumnName = "Who" });

        var updated = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(Rows("axolotl"))));
        var smaller = updated.WithChoquetKnn(knn => knn.WithoutIds(Enumerable.Range(0, 30).Select(row => $"heron{row}")));

        Assert.Equal(1, Ml.MulticlassClassification.Evaluate(updated.Transform(Rows("axolotl"))).MicroAccuracy);
        Assert.Equal(1, Ml.MulticlassClassification.Evaluate(smaller.Transform(Rows("axolotl", "ox"))).MicroAccuracy);
        Assert.DoesNotContain("heron", Lab.TextOf(smaller), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("id", false)]
    [InlineData("row", true)]
    [InlineData("outside", false)]
    public void ARemovedRowLeavesWhatAFitWithoutItWould(string way, bool isPaper)
    {
        var others = Draw(300, 0, 6, 3, seed: 1);
        var person = new Sale("secret id", "Quuxville", "xylophone lessons late", new(2019, 3, 4), 123456.75f, 77);
        var twin = others[0] with { Id = "twin", Note = "xylophone" };
        var model = Defaults.Regress(Load([person, twin, .. others]), new() { IdColumnName = "Id" }, isPaper);
        var outside = Lab.StepOf(model).WithoutRows([0, 1]);

        var smaller = model.WithChoquetKnn(knn =>
            way switch
            {
                "id" => knn.WithoutIds([person.Id, twin.Id]),
                "row" => knn.WithoutRows([0, 1]),
                _ => outside,
            }
        );

        string salary = System.Text.Encoding.Latin1.GetString(BitConverter.GetBytes(person.Price));
        Assert.All([person.Id, person.Shop, salary], trace =>
            Assert.Contains(trace, Lab.TextOf(model), StringComparison.Ordinal)
        );
        Assert.All([person.Id, person.Shop, salary, "xylo", "lessons"], trace =>
            Assert.DoesNotContain(trace, Lab.TextOf(smaller), StringComparison.Ordinal)
        );
        var fresh = Defaults.Regress(Load(others), new() { IdColumnName = "Id" }, isPaper);
        var asked = Load([person, .. others[..20]]);
        decimal OriginOf(ITransformer pipeline) =>
            pipeline.GetTableFeaturizer().Schema.Encoders.OfType<Schemas.ValueEncoder>().First().Format.Origin;
        Assert.Equal(OriginOf(fresh), OriginOf(smaller));
        Near.Equal(
            fresh.Outcomes(asked).Select(each => each.Score),
            smaller.Outcomes(asked).Select(each => each.Score),
            absolute: 0.05
        );
    }

    [Fact]
    public void BehindANormalizerTheFeaturizerStaysAndThatIsSaid()
    {
        var rows = Load(Draw(100, 0, 6, 3, seed: 1));
        var model = Defaults.Fit(
            rows,
            Ml.Transforms.NormalizeMinMax("Features").Append(Ml.Regression.Trainers.ChoquetKnn()),
            null
        );

        var smaller = model.WithChoquetKnn(knn => knn.WithoutRows([0])).WithChoquetKnn(knn => knn.WithoutRows([1]));

        Assert.Single(smaller.GetChoquetKnnModel().Warnings, warning => warning.Kind == FitWarningKind.Stale);
        Assert.Equal(100, smaller.Outcomes(rows).Count(each => double.IsFinite(each.Score)));
    }

    private static IDataView Load(Sale[] sales) => Ml.Data.LoadTable(sales);

    /// <summary>Each shop has its level, and each word of the note adds to it.</summary>
    private static Sale[] Draw(int count, int firstShop, int shops, int words, int seed)
    {
        var random = new Random(seed);
        Sale Next(int row)
        {
            var (shop, word, price) = (firstShop + random.Next(shops), random.Next(words), random.NextSingle());
            string note = $"{Words[word]} order {random.Next(1000)} of batch {random.Next(1000)}";
            float label = (shop * 37 % 50) + (3 * word) + (4 * price) + random.NextSingle();
            return new($"s{seed}-{row}", $"shop {shop}", note, new DateOnly(2024, 1, 1).AddDays(random.Next(60)), price, label);
        }

        return [.. Enumerable.Range(0, count).Select(Next)];
    }

    private sealed record Sale(string Id, string Shop, string Note, DateOnly Day, float Price, float Y);
}
