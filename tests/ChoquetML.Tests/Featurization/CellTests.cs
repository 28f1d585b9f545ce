using ChoquetML.Inference;
using ChoquetML.Messages;
using ChoquetML.Tables;
using static ChoquetML.Tests.Featurization.Frame;

namespace ChoquetML.Tests.Featurization;

/// <summary>A cell is a number and a remainder; only what could mean two things is refused.</summary>
public class CellTests
{
    private readonly MLContext _ml = new(0);

    [Theory]
    [InlineData("1.5 kg|900 g|2 kg|3 Kg|1 lb", "1.5|0.9|2|3|0.4536", "'900 g' (row 1 from 0) as 0.9 kg")]
    [InlineData("512GB|1TB|256GB|2TB|512GB", "512|1000|256|2000|512", "'1TB'")]
    [InlineData("2 years|6 months|1 year|10+ years|< 1 year", "2|0.5|1|10|1", "'6 months'")]
    [InlineData("950|1.2K|3M|12", "950|1200|3000000|12", "as 1200")]
    [InlineData("367.5M|2.43B|12M|950K", "367500000|2430000000|12000000|950000", "as 2430000000")]
    [InlineData("1.5T|900B|2T", "1500000000000|900000000000|2000000000000", "'900B'")]
    [InlineData("$1.5T|$900B|$2T", "1.5|0.9|2", "'$900B'")]
    [InlineData("282|6**|587|12**|614", "282|NaN|587|NaN|614", "count as missing: '6**'")]
    [InlineData("282|62*|587|614", "282|NaN|587|614", "count as missing: '62*'")]
    [InlineData("0.5|0.45**|0.2", "0.5|0.45|0.2", "as 0.45")]
    [InlineData("512|600 - 700|808|10 to 20|90–100", "512|650|808|15|95", "as 650")]
    [InlineData("$10K-$20K (est.)|$5|$7", "15000|5|7", "as 15000 $")]
    [InlineData("500 g-1 kg|2 kg|1-2 kg", "0.75|2|1.5", "as 0.75 kg")]
    [InlineData("100+|1,000,000+|500+", "100|1000000|500", "3 cells")]
    [InlineData("7|<5|about 9|12*|3 or more", "7|5|9|12|3", "4 cells")]
    [InlineData("4.1/5|3 out of 5|2.5 /5", "4.1|3|2.5", "as 4.1 /5")]
    [InlineData("1|2|refused|2|Refused|refused|1", "1|2|NaN|2|NaN|NaN|1", "'refused'")]
    [InlineData("101|-|616|-|-|19", "101|NaN|616|NaN|NaN|19", "'-' (3 rows from row 1")]
    [InlineData("1|2|Unknown|2|Unknown|1", "1|2|NaN|2|NaN|1", "count as missing")]
    [InlineData("21|35|40|1O|52|ask us|33", "21|35|40|NaN|52|NaN|33", "'ask us'")]
    [InlineData("9 kmpl|8 kmpl|7 km/kg|12 kmpl|11 kmpl|5 kmpl", "9|8|NaN|12|11|5", "not a number in 'kmpl'")]
    public void OddCellsAreReadAndTold(string cells, string values, string told)
    {
        var data = Of(cells);
        var featurizer = _ml.Transforms.FeaturizeTable().Fit(data);
        Assert.Equal(values, featurizer.Features(data));
        Assert.Equal(values, featurizer.Reloaded(data).Features(data));
        var warning = Assert.Single(featurizer.Notices);
        Assert.Equal((true, "x"), (warning.IsWarning, warning.ColumnName));
        warning.Message.AssertMentions(told, "CategoricalColumns = [\"x\"]");
    }

    [Theory]
    [InlineData("G|1|2|3|4|1|2|3")]
    [InlineData("$1|$2|$3|$4|$5|$6|7 €|8 €|9 €|$1|$2|$3")]
    [InlineData("12|14|12B|7|221B|9|12|12B")]
    [InlineData("1.6|2.0T|1.8|2.5|2.0T|1.6")]
    [InlineData("1|2|attic|3|attic|1|2")]
    [InlineData("1-3|2-0|0-0|3-1|0-1|4-2|1-3|1-2")]
    [InlineData("2008-09|2012-13|2013-14|2014-15|2008-09|2015-16")]
    public void CodesAmongNumbersAreCategories(string cells)
    {
        var featurizer = _ml.Transforms.FeaturizeTable().Fit(Of(cells));
        Assert.Equal(cells.Split('|').Distinct().Order(StringComparer.Ordinal), featurizer.Columns[0].Categories);
        Assert.DoesNotContain(featurizer.Notices, notice => notice.IsWarning);
    }

    [Theory]
    [InlineData("555-", "")]
    [InlineData("77-", "")]
    [InlineData("", "@163.com")]
    public void IdsWithANumberInThemAreLeftOut(string before, string after)
    {
        var rows = Enumerable.Range(0, 50).ToArray();
        var data = Of(
            Texts("phone", rows.Select(row => $"{before}{1000 + (row * 37)}{after}")),
            Column("x", rows.Select(row => row % 3f))
        );
        Assert.Equal(ColumnRole.LeftOut, _ml.Transforms.FeaturizeTable().Fit(data).Columns[0].Role);
    }

    [Theory]
    [InlineData("1,200|950", 0, "DecimalMark")]
    [InlineData("1,5|2,5|3.5", 2, "DecimalMark")]
    [InlineData("01/01/2024|01/02/2024", 1, "DateOrder")]
    public void WhatCouldMeanTwoThingsIsRefusedBriefly(string cells, long row, string option)
    {
        var error = Assert.Throws<TableException>(() => _ml.Transforms.FeaturizeTable().Fit(Of(cells)));
        var problem = Assert.Single(error.Problems);
        Assert.Equal(("x", row), (problem.ColumnName, problem.Line));
        error.Message.AssertMentions(option);
        Assert.InRange(error.Message.Length, 1, 240);
        Assert.DoesNotContain("--", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("500+")]
    [InlineData("1-2")]
    [InlineData("900 g")]
    [InlineData("-")]
    public void AFormatReadsRemaindersOnlyIfAsked(string cell)
    {
        var format = new ValueFormat { Unit = "kg" };
        Assert.False(format.TryParse(cell, out _));
        Assert.True((format with { ReadsRemainders = true }).TryParse(cell, out _));
    }

    [Fact]
    public void ACodeIsMatchedWithoutItsZerosAndATruthAsANumber()
    {
        var data = Of(Texts("code", ["01234", "90210", "01234"]), Texts("member", ["True", "False", "False"]));
        var featurizer = _ml
            .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { CategoricalColumns = ["code"] })
            .Fit(data);
        Assert.Equal("1 0 0 1|0 0 1 0", featurizer.Features(Of(Column("code", [1234f, 7]), Column("member", [1, 0]))));
    }

    [Fact]
    public void ACellCannotPassForAnOption()
    {
        var notice = _ml.Transforms.FeaturizeTable().Fit(Of("1|2|3|\uFDD0Sheet\uFDD2")).Notices.Single();
        Assert.Single(OptionAdvice.Fill(notice.Sentence, _ => "¤"), character => character == '¤');
    }

    [Fact]
    public void TheTestsForACycleAgreeWithSciPy()
    {
        // scipy.stats.chi2_contingency([[4, 1, 1], [1, 3, 2]]) and kruskal([1, 2, 2, 5], [3, 5, 7], [8, 9, 6]).
        Assert.Equal(
            0.20873982339007963,
            CycleEvidence.Pearson([0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1], [0, 0, 0, 0, 1, 2, 0, 1, 1, 1, 2, 2]).Chance,
            1e-9
        );
        Assert.Equal(
            0.04070909769262073,
            CycleEvidence.KruskalWallis([0, 0, 0, 0, 1, 1, 1, 2, 2, 2], ranks: [1, 2.5, 2.5, 5.5, 4, 5.5, 8, 9, 10, 7]).Chance,
            1e-9
        );
    }

    [Fact]
    public void PackedTextsComeBackAsTheyWent()
    {
        string[] pieces = ["", "1", "0", ".", ",", "-", "e", "E", "+", "é", "語", "😀", "word", " ", "12345678901234567890"];
        var random = new Random(1);
        string[] texts =
        [
            .. Enumerable
                .Range(0, 50_000)
                .Select(i => string.Concat(random.GetItems(i % 2 == 0 ? pieces : [.. pieces[..9], pieces[^1]], random.Next(16)))),
        ];
        var packed = new PackedTexts();
        Array.ForEach(texts, packed.Add);
        var unpacked = new List<string>();
        foreach (var text in packed)
        {
            unpacked.Add(text.ToString());
        }

        Assert.Equal(texts, unpacked);
    }
}
