using ChoquetML.Features;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>One predicted row of a user's file: its data row number from 1, and a table of it alone.</summary>
internal sealed record ExplainedRow(int Number, Table Table, PredictionExplanation Prediction)
{
    public string FileName => Table.Name;

    public string? Id { get; init; }

    /// <summary>A cell of a column of texts or categories, which may be new to the model; null for other columns.</summary>
    public string? TextIn(TableSchema schema, string name) =>
        schema.Encoders.First(each => each.Name == name) is not ValueEncoder and var column
            ? (string?)Table.Read(new ColumnMatch(schema, Table.Schema)[name]!, column.Keys)[0] ?? ""
            : null;
}

/// <summary>A model's features and a row's values, as the user's file has them.</summary>
internal sealed class RowWords(TrainedModel model, ExplainedRow? row)
{
    private const int LongestText = 40;
    private readonly IReadOnlyList<ModelFeature> _sources = model.Features;
    private readonly IReadOnlyList<string> _names = model.FeatureNames;
    private readonly ColumnFolding _columns = new(model.Parameters.Features);
    private readonly Dictionary<FeatureInfo, int> _placeOf = model
        .Parameters.Features.Index()
        .ToDictionary(each => each.Item, each => each.Index);

    public TrainedModel Trained => model;

    public ChoquetKnnModelParameters Model => model.Parameters;

    public ExplainedRow? Row => row;

    /// <summary>What a class's score is.</summary>
    public string ScoreName => Model.FavorsRareClasses ? "balanced score" : "probability";

    private Dictionary<string, int> FirstFeatureOf =>
        field ??= _columns.Fold(_ => 0).ToDictionary(column => column.Name, column => column.First);

    public static string Short(string text) => Wording.Shorten(text, LongestText);

    public string NameOf(FeatureInfo feature) => _names[_placeOf[feature]];

    public JsonArray JsonOf(IEnumerable<FeatureInfo> features) => Json.List(features.Select(NameOf));

    public JsonObject ByFeature(Func<int, JsonNode?> value) => Json.Map(_names, value);

    /// <summary>Which part of its column a feature is.</summary>
    public ValuePart PartOf(FeatureInfo feature) => ConversionOf(_placeOf[feature])?.Part ?? ValuePart.Amount;

    /// <summary>What each column adds to a neighbour's distance.</summary>
    public Dictionary<string, double> ContributionsOf(ExplainedNeighbor neighbor) =>
        _columns.Fold(feature => neighbor.Contributions[feature]).ToDictionary(column => column.Name, column => column.Amount);

    /// <summary>The columns, those that add most to these neighbours' distances first.</summary>
    public IEnumerable<string> ColumnsByContribution(IEnumerable<ExplainedNeighbor> neighbors) =>
        _columns
            .Fold(feature => neighbors.Sum(neighbor => neighbor.Contributions[feature]))
            .OrderByDescending(column => column.Amount)
            .Select(column => column.Name);

    /// <summary>A column with the explained row's value, as in "plan is yearly".</summary>
    public string Setting(string column) => $"{Short(column)} is {Short(TextOf(column))}";

    public string TextOf(string column, ExplainedNeighbor? neighbor = null) => ValueOf(column, neighbor).Text;

    /// <summary>A column's value in a neighbour, or else in the explained row.</summary>
    public ShownValue ValueOf(string column, ExplainedNeighbor? neighbor = null)
    {
        var values = neighbor?.Values ?? row!.Prediction.Values;
        int first = FirstFeatureOf[column];

        // A time of day has no feature that holds it whole.
        bool isClock =
            ConversionOf(first)?.Part == ValuePart.HoursFromMidnight && ConversionOf(first + 1)?.Part == ValuePart.HoursFromSix;
        return isClock && !float.IsNaN(values[first].Number) ? ShownValue.OfClock(values[first].Number, values[first + 1].Number)
            : neighbor is null ? QueryValue(first)
            : ValueOf(first, values[first]);
    }

    /// <summary>The explained row's value of a feature.</summary>
    public ShownValue QueryValue(int feature) =>
        model.KnowsColumns
        && Model.Features[feature].Kind != FeatureKind.Number
        && row!.TextIn(model.Schema, _sources[feature].Column) is { } text
            ? (text.Length == 0 ? ShownValue.Missing : ShownValue.Of(text))
            : ValueOf(feature, row!.Prediction.Values[feature]);

    public ShownValue ValueOf(FeatureInfo feature, FeatureValue value) => ValueOf(_placeOf[feature], value);

    /// <summary>A value that training had.</summary>
    public ShownValue ValueOf(int feature, FeatureValue value)
    {
        var categories = _sources.ElementAtOrDefault(feature)?.Categories ?? Model.Features[feature].Categories;
        return float.IsNaN(value.Number) ? ShownValue.Missing
            : categories.Count == 0 && value.Category is { } words ? ShownValue.Of(words)
            : categories.Count == 0 ? ShownValue.Of(value.Number, ConversionOf(feature))
            : categories.ElementAtOrDefault((int)value.Number) is { Length: > 0 } category ? ShownValue.Of(category)
            : ShownValue.Missing;
    }

    private ColumnConversion? ConversionOf(int feature) => _sources.ElementAtOrDefault(feature)?.Conversion;
}

/// <summary>A feature's value as its column would have it: a date as a date, a price with its currency.</summary>
/// <remarks>In JSON a number has no unit.</remarks>
internal sealed record ShownValue(string Text, JsonNode? Json)
{
    private const double Millisecond = 0.001;
    private const double LargestExact = 1e27;
    private const int DecimalsOfCycle = 2;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly double[] Steps = [TimeSpan.SecondsPerDay, TimeSpan.SecondsPerMinute, 1];

    public static ShownValue Missing { get; } = new("missing", null);

    public static ShownValue Of(string text) => new(text, text);

    public static ShownValue Of(float value, ColumnConversion? conversion) =>
        conversion switch
        {
            null => Plain(value),
            { Part: not ValuePart.Amount } => Plain(MathF.Round(value, DecimalsOfCycle)),
            { Format.Kind: ValueKind.Number } => WithUnit(Shifted(value, conversion.Format.Origin), conversion.Format.Unit),
            { Format.Kind: ValueKind.Date } => Of(DateOf(value, (double)conversion.Format.Origin)),
            _ => Of(TimeOf(value)),
        };

    /// <summary>A time of day, from its distances to midnight and to 06:00. It is in the morning if it is near the latter.</summary>
    public static ShownValue OfClock(float hoursFromMidnight, float hoursFromSix)
    {
        double hours = hoursFromSix <= TimeSpan.HoursPerDay / 4 ? hoursFromMidnight : TimeSpan.HoursPerDay - hoursFromMidnight;
        return Of(TimeOf((float)Math.Round(hours * TimeSpan.SecondsPerHour)));
    }

    private static ShownValue Plain(float value) => new(value.ToString(Invariant), Reports.Json.Number(value));

    private static ShownValue Shifted(float value, decimal origin)
    {
        if (origin == 0 || !(Math.Abs(value) < LargestExact))
        {
            return Plain(value);
        }

        decimal whole = origin + (float.IsInteger(value) ? (decimal)(double)value : (decimal)value);
        return new(whole.ToString(Invariant), whole);
    }

    private static ShownValue WithUnit(ShownValue number, string unit) =>
        number with
        {
            Text = unit switch
            {
                "" or "%" => number.Text + unit,
                [.., var last] when char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol => unit + number.Text,
                _ => $"{number.Text} {unit}",
            },
        };

    // The model holds days as a float, so the date is given no more finely than that can tell.
    private static string DateOf(float days, double origin)
    {
        double seconds = origin + (days * (double)TimeSpan.SecondsPerDay);
        double error = (MathF.BitIncrement(Math.Abs(days)) - Math.Abs(days)) * TimeSpan.SecondsPerDay;
        double step = Steps.FirstOrDefault(each => Math.Abs(Math.IEEERemainder(seconds, each)) <= error, Millisecond);
        var date = Seconds.ToDate((Math.Round(seconds / step) * step) + (Millisecond / 2));
        string pattern = step switch
        {
            TimeSpan.SecondsPerDay => "yyyy-MM-dd",
            TimeSpan.SecondsPerMinute => "yyyy-MM-dd HH:mm",
            _ => "yyyy-MM-dd HH:mm:ss.FFF",
        };
        return date.ToString(pattern, Invariant);
    }

    private static string TimeOf(float seconds)
    {
        double size = Math.Round(Math.Abs((double)seconds), DecimalsOfCycle);
        double hours = Math.Floor(size / TimeSpan.SecondsPerHour);
        double minutes = Math.Floor(size % TimeSpan.SecondsPerHour / TimeSpan.SecondsPerMinute);
        string sign = seconds < 0 ? "-" : "";
        return string.Create(Invariant, $"{sign}{hours:00}:{minutes:00}:{size % TimeSpan.SecondsPerMinute:00.##}");
    }
}
