using System.Net.Http.Headers;
using Microsoft.AspNetCore.Http;

namespace EmgForce.Bench.Page.Web;

/// <summary>Keeps other web sites, which the same browser may have open, away from the limb.</summary>
internal static class RequestGuard
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <exception cref="BadHttpRequestException">The request is not the page's own.</exception>
    public static void Check(HttpContext context)
    {
        IHeaderDictionary answer = context.Response.Headers;
        answer.ContentSecurityPolicy = Policy;
        answer.XContentTypeOptions = "nosniff";
        answer.CacheControl = "no-store";
        answer["Referrer-Policy"] = "same-origin";
        answer["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another name that resolves to this computer would make its site the page's own origin.
        HttpRequest request = context.Request;
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? 80) != context.Connection.LocalPort)
        {
            throw new BadHttpRequestException(
                "This host name is refused. Open the address that 'emgforce ui' printed.", StatusCodes.Status403Forbidden);
        }

        bool foreign = request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}";
        if (foreign || (request.Path != "/" && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]))
        {
            throw new BadHttpRequestException(
                "Requests from other sites are refused. Use the page itself.", StatusCodes.Status403Forbidden);
        }

        // A form cannot send JSON, and another site's script may not without leave.
        if (HttpMethods.IsPost(request.Method)
            && !(MediaTypeHeaderValue.TryParse(request.ContentType, out var type) && type.MediaType == "application/json"))
        {
            throw new BadHttpRequestException(
                "Only JSON is accepted. Send it as application/json.", StatusCodes.Status415UnsupportedMediaType);
        }
    }
}
