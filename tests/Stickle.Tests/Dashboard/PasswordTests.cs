using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using Stickle.Hosting;

namespace Stickle.Tests.Dashboard;

public class PasswordTests
{
    private const string Right = "the right password";

    private readonly FakeTimeProvider _clock = new();
    private readonly RequiredPassword _password;

    public PasswordTests() => _password = new(Right, _clock);

    [Theory]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1", "192.0.2.2"), InlineData("2001:db8::1", "2001:db8::2:3", "2001:db8:0:1::1")]
    public void Ten_wrong_passwords_close_an_address_for_the_rest_of_the_minute(string address, string same, string other)
    {
        Assert.All(Enumerable.Range(0, 50), attempt => Assert.Equal((false, null), Give(address, $"{attempt % 9}")));
        Assert.Equal((true, null), Give(address, Right));
        Assert.Equal((false, null), Give(same, "the tenth"));

        _clock.Advance(TimeSpan.FromSeconds(45));
        Assert.Equal((false, TimeSpan.FromSeconds(15)), Give(address, Right));
        Assert.Equal((true, null), Give(other, Right));

        _clock.Advance(TimeSpan.FromSeconds(15));
        Assert.Equal((true, null), Give(address, Right));
    }

    [Fact]
    public void Addresses_beyond_those_that_are_remembered_share_one_allowance()
    {
        var answered = Enumerable.Range(0, 2 * RequiredPassword.MaxAddresses)
            .Count(number => Give($"2001:db8:{number:x}::1", $"{number}").Wait is null);

        Assert.Equal(RequiredPassword.MaxAddresses + RequiredPassword.MaxGuesses, answered);
    }

    private (bool IsGiven, TimeSpan? Wait) Give(string address, string guess)
    {
        var http = new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(address) } };
        http.Request.Headers.Authorization = $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"me:{guess}"))}";
        return (_password.IsGivenBy(http.Request, out var wait), wait);
    }
}
