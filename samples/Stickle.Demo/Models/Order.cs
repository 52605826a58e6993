namespace Demo.Models;

/// <summary>A purchase of extra report credits.</summary>
public class Order
{
    public int Id { get; set; }
    public int UserId { get; set; }
    public User User { get; set; } = null!;
    public decimal Total { get; set; }
    public DateTime PlacedAt { get; set; }
}
