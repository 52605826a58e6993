using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Demo.Pages;

public sealed class SignInModel(AppDb db, TimeProvider clock) : PageModel
{
    public List<User> Users { get; private set; } = [];

    public async Task OnGetAsync() => Users = await db.Users.Include(user => user.Company).OrderBy(user => user.Id).ToListAsync();

    public async Task<IActionResult> OnPostAsync(int userId, string? returnUrl)
    {
        if (await db.Users.FindAsync(userId) is not { } user)
        {
            return BadRequest("There is no such user. Pick one from the list.");
        }

        user.LastSignInAt = clock.GetUtcNow().UtcDateTime;
        await db.SaveChangesAsync();

        Claim[] claims = [new(ClaimTypes.NameIdentifier, $"{user.Id}"), new(ClaimTypes.Name, user.Name)];
        await HttpContext.SignInAsync(new(new ClaimsIdentity(claims, CookieAuthenticationDefaults.AuthenticationScheme)));
        return Url.IsLocalUrl(returnUrl) ? LocalRedirect(returnUrl) : RedirectToPage("/Reports");
    }

    public async Task<IActionResult> OnPostSignOutAsync()
    {
        await HttpContext.SignOutAsync();
        return RedirectToPage("/Index");
    }
}
