using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Requests;

/// <summary>Which of the app's models a user id or a group id from outside refers to.</summary>
internal sealed class UserModels
{
    public UserModels(StickleRuntime runtime)
    {
        var (all, links) = (runtime.Models.All, runtime.Groups.Links);
        User = Named(runtime, "Requests:UserModel", runtime.Options.Requests.UserModel)
            ?? Only(all)
            ?? Only(all.Where(model => model.Name == "user"))
            ?? Only(all.Where(model => model.Name.EndsWith("_user", StringComparison.Ordinal)))
            ?? Only(all.Where(model => !links.Any(link => link.Group == model)));
        Group = Named(runtime, "Protocol:GroupModel", runtime.Options.Protocol.GroupModel)
            ?? Only(all.Where(model => model != User && model.Name == "company"))
            ?? Only(all.Where(model => links.Any(link => link.Member == User && link.Group == model)));
        Undecided = all is []
            ? "The app has no models. Mark the entity of its users with IStickleEntity."
            : $"Set Stickle:Requests:UserModel to the model of your users: {string.Join(", ", all.Select(model => model.Name))}.";
    }

    public StickleModel? User { get; }

    public StickleModel? Group { get; }

    /// <summary>What to say where <see cref="User"/> is needed and there is none.</summary>
    public string Undecided { get; }

    public StickleModel RequiredUser => User ?? throw new StickleInputException(Undecided);

    private static StickleModel? Only(IEnumerable<StickleModel> models) => models.ToList() is [var only] ? only : null;

    private static StickleModel? Named(StickleRuntime runtime, string key, string? name)
    {
        try
        {
            return string.IsNullOrEmpty(name) ? null : runtime.Models.Named(name);
        }
        catch (StickleInputException error)
        {
            throw new InvalidOperationException($"Stickle:{key} must name a model. {error.Message}");
        }
    }
}
