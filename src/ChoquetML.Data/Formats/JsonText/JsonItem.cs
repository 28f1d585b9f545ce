using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>A JSON value. Unlike a <see cref="JsonElement"/>, it knows its line.</summary>
/// <param name="Line">The line on which it starts.</param>
/// <param name="Type">Its first token.</param>
/// <param name="Text">Its cell, if it is no object or array.</param>
/// <param name="Children">An object's members, or an array's elements.</param>
/// <param name="Key">Its key, if it is a member of an object.</param>
internal sealed record JsonItem(long Line, JsonTokenType Type, string Text, IReadOnlyList<JsonItem> Children, string Key = "")
{
    public bool IsObject => Type == JsonTokenType.StartObject;

    public bool IsArray => Type == JsonTokenType.StartArray;

    public bool IsNested => IsObject || IsArray;

    /// <summary>Its cell, or null if it is too deep to be one.</summary>
    public string? Cell =>
        !IsNested ? Text
        : IsArray && !Children.Any(child => child.IsNested) ? NestedValues.Join(Children.Select(child => child.Text))
        : null;

    public static JsonItem ObjectOf(IReadOnlyList<JsonItem> members) =>
        new(members is [var first, ..] ? first.Line : 0, JsonTokenType.StartObject, "", members);

    /// <summary>An object's members under their column names, with those of inner objects in their place.</summary>
    public IEnumerable<(string Name, JsonItem Value)> Flatten(string? parent = null)
    {
        foreach (var member in Children)
        {
            string name = NestedValues.NameOf(parent, member.Key);
            if (!member.IsObject)
            {
                yield return (name, member);
                continue;
            }

            foreach (var inner in member.Flatten(name))
            {
                yield return inner;
            }
        }
    }
}
