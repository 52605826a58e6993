using Stickle.Filters;

namespace Stickle.Refine.Behaviour;

/// <summary>A refinement's key, the input whose events it narrows, and its test.</summary>
internal sealed record PropertyTest(string Key, string Step, FilterNode Test);

/// <summary>Reads what a criterion has picked as sources of facts. It removes each test of a property that it uses.</summary>
internal sealed class EventReader(CriterionInput input, Picker picker, List<PropertyTest> tests)
{
    public Source Read(string name) => Narrowed(name, picker.Ids(input, name) switch
    {
        [Picker.AnyEvent] => Source.AnyEvent,
        [Picker.Sessions] => new(SourceKind.SessionCount, ""),
        [var id] when Picker.PathOf(id, Picker.Page) is { } path => Source.Requests(path, Reach.Named),
        [var id] when Picker.PathOf(id, Picker.Under) is { } prefix => Source.Requests(prefix, Reach.Under),
        var names => Events(name, names),
    });

    public Source Narrowed(string name, Source source)
    {
        var own = tests.FindAll(test => test.Step == name && source.Kind != SourceKind.SessionCount);
        tests.RemoveAll(own.Contains);
        return own.Aggregate(source, (narrowed, test) => narrowed.Narrowed(test.Test));
    }

    private Source Events(string name, IReadOnlyList<string> names)
    {
        if (names.Any(Picker.IsReserved))
        {
            input.Reject(name, "Only named events can be chosen together.");
        }

        return Source.Events(names);
    }
}
