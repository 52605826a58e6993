using System.Linq.Expressions;
using System.Text.Json;

namespace Stickle.Hybridly;

internal static class Names
{
    /// <summary><c>user => user.Company.Name</c> is <c>companyName</c>. Anything but a chain of members has no name.</summary>
    public static string Of(LambdaExpression property)
    {
        var (name, node) = ("", property.Body);
        for (; node is MemberExpression member; node = member.Expression)
        {
            name = member.Member.Name + name;
        }

        return node is ParameterExpression ? JsonNamingPolicy.CamelCase.ConvertName(name) : "";
    }

    public static string Label(string name)
    {
        var words = JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Replace('_', ' ').Replace('-', ' ');
        return words.Length == 0 ? name : char.ToUpperInvariant(words[0]) + words[1..];
    }

    /// <summary>Whether two names are one under some naming policy.</summary>
    public static bool AreAlike(string one, string other) => Bare(one).Equals(Bare(other), StringComparison.OrdinalIgnoreCase);

    private static string Bare(string name) => name.Replace("_", "").Replace("-", "");
}
