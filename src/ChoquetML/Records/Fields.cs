using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ChoquetML.Records;

/// <summary>The named values of a record: an object, a dictionary or a JSON object.</summary>
internal static class Fields
{
    private static readonly ConcurrentDictionary<Type, Member[]> MembersByType = new();

    private static readonly Type[] TextTypes =
    [
        typeof(string),
        typeof(char),
        typeof(Guid),
        typeof(DateTime),
        typeof(DateTimeOffset),
        typeof(DateOnly),
        typeof(TimeOnly),
        typeof(TimeSpan),
    ];

    /// <param name="type">The type whose members count. A proxy of an entity has more than the entity.</param>
    public static IEnumerable<(string Name, object? Value)> Of(object record, Type type) =>
        record switch
        {
            JsonElement { ValueKind: JsonValueKind.Object } json => json.EnumerateObject()
                .Select(each => (each.Name, ValueOf(each.Value))),
            JsonNode node => Of(node.Deserialize<JsonElement>(), type),
            JsonDocument document => Of(document.RootElement, type),
            IEnumerable<KeyValuePair<string, object?>> pairs => pairs.Select(pair => (pair.Key, ValueOf(pair.Value))),
            IDictionary pairs => pairs.Keys.Cast<object>().Select(key => ($"{key}", ValueOf(pairs[key]))),
            JsonElement or IEnumerable => throw new TableException("A row must be an object with a field for each column."),
            _ => MembersOf(type == typeof(object) ? record.GetType() : type)
                .Select(member => (member.Name, ValueOf(member.Read(record)))),
        };

    /// <summary>A list of numbers is a field for each, named as a file's columns are.</summary>
    public static IEnumerable<(string Name, object? Value)> OfList(string name, object?[] list) =>
        list.Select((item, place) => (Text.Of($"{name}.{place + 1}"), item));

    public static bool IsNumber(Type type) =>
        !type.IsEnum && (Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal || type == typeof(Half));

    /// <summary>Whether a type is one cell, or a null.</summary>
    public static bool IsPlain(Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner
            ? IsPlain(inner)
            : IsNumber(type) || type.IsEnum || type == typeof(bool) || TextTypes.Contains(type);

    private static object? ValueOf(object? value) =>
        value switch
        {
            DBNull or JsonElement { ValueKind: JsonValueKind.Null } => null,
            JsonElement { ValueKind: JsonValueKind.String } json => json.GetString(),
            JsonElement { ValueKind: JsonValueKind.True or JsonValueKind.False } json => json.GetBoolean(),
            JsonElement { ValueKind: JsonValueKind.Number } json => json.TryGetInt64(out long whole)
                ? (object)whole
                : double.Parse(json.GetRawText(), CultureInfo.InvariantCulture),
            JsonElement { ValueKind: JsonValueKind.Array } json => json.EnumerateArray().Select(item => ValueOf(item)).ToArray(),
            float[] or double[] => ((Array)value).Cast<object?>().ToArray(),
            _ => value,
        };

    /// <summary>Navigation properties are never read, since that could load them.</summary>
    private static Member[] MembersOf(Type type) => MembersByType.GetOrAdd(type, _ =>
        {
            var properties =
                from property in type.GetInterfaces()
                    .Where(_ => type.IsInterface)
                    .Prepend(type)
                    .SelectMany(each => each.GetProperties())
                where property is { GetMethod: { IsPublic: true, IsStatic: false } } && property.GetIndexParameters() is []
                select new Member(property, property.PropertyType, property.GetValue);
            var fields = type.GetFields()
                .Where(field => !field.IsStatic)
                .Select(field => new Member(field, field.FieldType, field.GetValue));
            return [.. properties.Concat(fields).Where(member => member.IsColumn).DistinctBy(member => member.Name)];
        });

    private sealed record Member(MemberInfo Info, Type Type, Func<object, object?> Read)
    {
        public string Name { get; } =
            Info.CustomAttributes.FirstOrDefault(each => each.AttributeType == typeof(ColumnNameAttribute))
                ?.ConstructorArguments[0]
                .Value as string
            ?? Info.Name;

        public bool IsColumn =>
            (IsPlain(Type) || Type == typeof(float[]) || Type == typeof(double[])) && !Info.IsDefined(typeof(NoColumnAttribute));
    }
}
