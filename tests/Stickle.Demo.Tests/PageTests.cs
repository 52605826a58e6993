using System.Net;
using System.Text.RegularExpressions;
using Demo.Models;
using Demo.Segments;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Stickle;

namespace Demo.Tests;

public sealed class PageTests(DemoApp app) : IClassFixture<DemoApp>
{
    private readonly HttpClient _browser = app.CreateClient();

    [Fact]
    public async Task Every_segment_has_some_members_but_not_all_and_its_page_lists_them()
    {
        var home = await _browser.GetStringAsync("/");
        var rows = Regex.Matches(home, """href="/segments/(\w+)".*?>(\d+) of (\d+) """, RegexOptions.Singleline);

        var classes = typeof(ActiveUsers).Assembly.GetTypes().Where(type => type.IsAssignableTo(typeof(Stickle.ISegment)));
        Assert.Equal(classes.Select(type => type.Name).Order(), rows.Select(row => row.Groups[1].Value).Order());
        Assert.NotEmpty(rows);
        await Assert.AllAsync(rows, async row =>
        {
            var members = await MembersAsync(row.Groups[1].Value);
            Assert.Equal(row.Groups[2].Value, $"{members.Count}");
            Assert.NotEqual(row.Groups[3].Value, $"{members.Count}");
            Assert.NotEmpty(members);
        });
    }

    [Fact]
    public async Task The_dashboard_is_open_and_labelled_as_synthetic_and_every_segment_has_90_days_of_history()
    {
        var (reader, today) = (app.Services.GetRequiredService<ISegmentReader>(), DateOnly.FromDateTime(DemoApp.Now.Date));

        Assert.Contains("and so is the live traffic", await _browser.GetStringAsync("/stickle"));
        await Assert.AllAsync(await reader.ListAsync(), async segment =>
            Assert.Equal(90, (await reader.StatisticsAsync(segment, today.AddYears(-1), today.AddDays(-1), [])).Count));
    }

    [Fact]
    public async Task Inactive_users_are_those_whose_last_sign_in_is_over_30_days_ago()
    {
        await PostAsync("/");
        await using var scope = app.Services.CreateStickleScope();
        var since = DemoApp.Now.UtcDateTime.AddDays(-30);
        var away = await User.Query().Where(user => !(user.LastSignInAt >= since)).OrderBy(user => user.Id).ToListAsync();

        Assert.Equal(away.Select(user => user.Name), await MembersAsync(nameof(InactiveUsers)));
    }

    [Fact]
    public async Task A_dormant_user_who_comes_back_and_buys_is_active_after_the_next_export()
    {
        await using var scope = app.Services.CreateStickleScope();
        var user = await User.Query().OrderBy(user => user.Id).FirstAsync(user => user.Subscription == Subscription.Cancelled);
        var before = await MembersAsync(nameof(ActiveUsers));

        Assert.Contains("Have you tried sharing", await PostAsync("/sign-in", ("userId", $"{user.Id}")));
        Assert.DoesNotContain("Have you tried sharing", await PostAsync("/reports?handler=Share"));
        Assert.Contains("2030-03-14 12:00", await PostAsync("/orders"));
        await scope.ServiceProvider.GetRequiredService<IStickleTracker>().FlushAsync();
        await PostAsync("/");

        var bought = Filter.EventValue("purchase").Sum().InLast(TimeSpan.FromMinutes(1)).EqualTo(49.90m);
        Assert.Equal([user.Id], await User.Query().StickleWhere(bought).Select(buyer => buyer.Id).ToListAsync());
        Assert.Equal([user.Name], (await MembersAsync(nameof(ActiveUsers))).Except(before));
    }

    [Theory]
    [InlineData("/", "/")]
    [InlineData("/segments/PowerUsers", "/segments/PowerUsers")]
    [InlineData("/reports", "/sign-in")]
    [InlineData("/orders", "/sign-in")]
    public async Task A_visitor_sees_segments_or_the_sign_in_page_labelled_as_synthetic(string path, string shown)
    {
        using var response = await _browser.GetAsync(path);

        Assert.Equal((HttpStatusCode.OK, shown), (response.StatusCode, response.RequestMessage!.RequestUri!.AbsolutePath));
        Assert.Contains("activity here are synthetic", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task An_unknown_segment_or_user_is_refused()
    {
        Assert.Equal(HttpStatusCode.NotFound, (await _browser.GetAsync("/segments/Nope")).StatusCode);
        var refusal = await Assert.ThrowsAsync<HttpRequestException>(() => PostAsync("/sign-in", ("userId", "0")));
        Assert.Equal(HttpStatusCode.BadRequest, refusal.StatusCode);
    }

    [Fact]
    public void The_demo_loads_the_settings_file_of_the_repository() =>
        Assert.Equal("360", app.Services.GetRequiredService<IConfiguration>()["Stickle:Segments:ExportInterval"]);

    private async Task<List<string>> MembersAsync(string segment)
    {
        var page = await _browser.GetStringAsync($"/segments/{segment}");
        return [.. Regex.Matches(page, @"<tr>\s*<td>(.*?)</td>").Select(row => row.Groups[1].Value)];
    }

    private async Task<string> PostAsync(string path, params (string Name, string Value)[] fields)
    {
        const string Token = "__RequestVerificationToken";
        var form = fields.ToDictionary();
        form[Token] = Regex.Match(await _browser.GetStringAsync(path), $"{Token}\"[^>]* value=\"([^\"]+)").Groups[1].Value;
        using var response = await _browser.PostAsync(path, new FormUrlEncodedContent(form));
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}
