using System.Text;

namespace Stickle.Tests.Web;

/// <summary>Requests whose headers are written as <c>Name: value</c>.</summary>
public static class Calls
{
    public static Task<HttpResponseMessage> GetAsync(this HttpClient client, string url, params string[] headers) =>
        client.SendAsync(With(new(HttpMethod.Get, url), headers));

    public static Task<HttpResponseMessage> SendAsync(this HttpClient client, string url, string body, params string[] headers) =>
        client.SendAsync(url, Encoding.UTF8.GetBytes(body), headers);

    public static Task<HttpResponseMessage> SendAsync(this HttpClient client, string url, byte[] body, params string[] headers) =>
        client.SendAsync(With(new(HttpMethod.Post, url) { Content = new ByteArrayContent(body) }, headers));

    public static HttpRequestMessage With(HttpRequestMessage request, params string[] headers)
    {
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
        {
            _ = request.Headers.TryAddWithoutValidation(header[0], header[1])
                || request.Content!.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        return request;
    }
}
