namespace ChoquetML.Messages;

/// <summary>The options that sentences about columns name. Each has the name of its property.</summary>
internal static class Advice
{
    public static string IgnoredColumns(params string[] names) => OptionAdvice.Mark(nameof(IgnoredColumns), names);

    public static string CategoricalColumns(params string[] names) => OptionAdvice.Mark(nameof(CategoricalColumns), names);

    public static string NumericColumns(params string[] names) => OptionAdvice.Mark(nameof(NumericColumns), names);

    public static string TextColumns(params string[] names) => OptionAdvice.Mark(nameof(TextColumns), names);

    public static string GroupColumnName(string name) => OptionAdvice.Mark(nameof(GroupColumnName), [name]);

    public static string IdColumnName(string name) => OptionAdvice.Mark(nameof(IdColumnName), [name]);

    public static string LabelColumnName() => OptionAdvice.Mark(nameof(LabelColumnName), []);

    public static string MissingWords(params string[] words) => OptionAdvice.Mark(nameof(MissingWords), words);

    public static string NotMissingWords(params string[] words) => OptionAdvice.Mark(nameof(NotMissingWords), words);

    public static string DecimalMark(char mark) => OptionAdvice.Mark(nameof(DecimalMark), [mark]);

    public static string DateOrder(DateOrder? order = null) => OptionAdvice.Mark(nameof(DateOrder), [order]);
}
