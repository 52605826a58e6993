using System.Text.Json;
using System.Text.Json.Serialization;
using Crm;

namespace Stickle.Hybridly.Tests;

public class TypeScriptTests
{
    [Fact]
    public void The_samples_types_are_current()
    {
        var client = Repository.PathOf("samples/Stickle.Hybridly.Sample/client");

        TypeScriptTypes.Verify(typeof(ContactPage).Assembly, Path.Combine(client, "types.ts"));
    }

    [Fact]
    public void A_stale_file_fails_at_its_line_and_one_saved_on_windows_does_not()
    {
        using var folder = new TemporaryFolder();
        var current = File.ReadAllText(Repository.PathOf("samples/Stickle.Hybridly.Sample/client/types.ts"));
        folder.Write("windows.ts", "\uFEFF" + current.ReplaceLineEndings("\r\n"));
        folder.Write("stale.ts", current.Replace("  name: string\n", "", StringComparison.Ordinal));

        TypeScriptTypes.Verify(typeof(ContactPage).Assembly, Path.Combine(folder.Path, "windows.ts"));
        var error =
            Record.Exception(() => TypeScriptTypes.Verify(typeof(ContactPage).Assembly, Path.Combine(folder.Path, "stale.ts")));

        // When the types are being updated, so is this file.
        Assert.True(
            Environment.GetEnvironmentVariable("UPDATE_TYPES") == "1"
                ? error is null && !File.ReadAllText(Path.Combine(folder.Path, "stale.ts")).Contains("id: number\n  stage")
                : error?.Message.Contains("stale.ts differs from the C# view models at line 5") == true,
            error?.Message);
    }

    [Fact]
    public void Types_follow_what_the_serialiser_writes()
    {
        Assert.EndsWith(
            """

            export interface BoxOfInt32 {
              value: number
            }

            export interface Circle {
              radius: number
            }

            export type Condition = "brandNew" | "used"

            export interface Model {
              "odd-name": string
              names: (string | null)[]
              byDay: Record<string, Condition | null>
              parent: Model | null
              box: BoxOfInt32
              shape: Shape
              later?: string | null
              page: CursorPaginator<boolean>
              anything: unknown
              sometimes?: string | null
            }

            export type Shape =
              | ({ kind: "circle" } & Circle)

            """.ReplaceLineEndings("\n"),
            TypeScriptTypes.Generate([typeof(Model)]));
        Assert.Contains(
            "export type Condition = 0 | 1", TypeScriptTypes.Generate([typeof(Condition)], JsonSerializerOptions.Web));
        Assert.Contains(
            "would both be Stage",
            Assert.Throws<InvalidOperationException>(() => TypeScriptTypes.Generate([typeof(Stage), typeof(Crm.Stage)])).Message);
    }

    private sealed record Stage;

    private sealed record Box<T>(T Value);

    [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
    [JsonDerivedType(typeof(Circle), "circle")]
    private abstract record Shape;

    private sealed record Circle(double Radius) : Shape;

    private sealed record Model(
        [property: JsonPropertyName("odd-name")] DateTimeOffset At,
        IReadOnlyList<string?> Names,
        Dictionary<DateOnly, Condition?> ByDay,
        Model? Parent,
        Box<int> Box,
        Shape Shape,
        OptionalProperty<string?> Later,
        CursorPaginator<bool> Page,
        JsonElement Anything,
        [property: JsonIgnore] int Ignored,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Guid? Sometimes);
}
