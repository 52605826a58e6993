using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;

namespace Stickle.Hybridly;

/// <summary>An inline or bulk action of a table.</summary>
public sealed class TableAction<T> : Labelled<TableAction<T>>
{
    private readonly bool _isBulk;
    private readonly List<string> _policies = [];
    private bool _hidden;
    private bool _keepSelected;

    internal TableAction(string name, bool isBulk, Func<IQueryable<T>, CancellationToken, Task<IResult?>> run)
        : base(name) => (_isBulk, RunAsync) = (isBulk, run);

    /// <summary>Runs on the selected records. The result is null if an inline action's record is not there.</summary>
    internal Func<IQueryable<T>, CancellationToken, Task<IResult?>> RunAsync { get; }

    /// <summary>A hidden action is not sent, and cannot be run.</summary>
    public TableAction<T> Hidden(bool hidden = true)
    {
        _hidden = hidden;
        return this;
    }

    /// <summary>Hides the action from users who do not meet an authorisation policy.</summary>
    public TableAction<T> RequireAuthorization(string policy)
    {
        _policies.Add(policy);
        return this;
    }

    /// <summary>Leaves the records selected after a bulk action.</summary>
    public TableAction<T> KeepSelected()
    {
        _keepSelected = true;
        return this;
    }

    internal async Task<bool> IsAllowedAsync(HttpContext http)
    {
        foreach (var policy in _policies)
        {
            if (!(await http.RequestServices.GetRequiredService<IAuthorizationService>().AuthorizeAsync(
                http.User, http, policy)).Succeeded)
            {
                return false;
            }
        }

        return !_hidden;
    }

    internal JsonObject ToJson(JsonSerializerOptions json)
    {
        var action = Describe(json);
        action["type"] = _isBulk ? "bulk" : "inline";
        if (_isBulk)
        {
            action["deselect"] = !_keepSelected;
        }

        return action;
    }
}
