namespace Stickle.Tests.Recount;

/// <summary>
/// A random run of <c>Where</c>, <c>StickleWhere</c>, <c>StickleOrWhere</c> and <c>StickleScope</c>, with its recount.
/// </summary>
internal sealed record Chain(Func<IQueryable<User>, IQueryable<User>> Apply, string Text, Func<Subject, bool> Matches)
{
    public static Chain Of(Question question, Random random, bool or = false)
    {
        var (filter, way) = question.AnyWay(random);
        return new(
            users => or ? users.StickleOrWhere(filter) : users.StickleWhere(filter),
            $".Stickle{(or ? "Or" : "")}Where(/* {way} */ {question.Json.ToJsonString()})",
            question.Matches);
    }

    public static Chain Any(Random random, World world, bool inGroup = false)
    {
        // The answer is "settled and open", and an Or can widen only the open part.
        var (steps, settled, openIsStickle) = (new List<Chain>(), new List<Func<Subject, bool>>(), false);
        Func<Subject, bool>? open = null;
        for (var left = inGroup ? 2 : random.Next(2, 5); left > 0; left--)
        {
            var (roll, before) = (random.Next(inGroup ? 1 : 0, 8), open);
            var (stickle, or) = (roll > 2, roll > 4);
            var step = roll == 0 ? new(users => users.StickleScope(), ".StickleScope()", _ => true)
                : !stickle ? Ordinary(random)
                : !inGroup && random.OneIn(5) ? Group(Any(random, world, inGroup: true), or)
                : Of(Question.Tree(random, world, random.Next(2)), random, or);
            if (before is not null && (or || (stickle && openIsStickle)))
            {
                open = subject => or ? before(subject) || step.Matches(subject) : before(subject) && step.Matches(subject);
            }
            else
            {
                settled.Add(before ?? (_ => true));
                open = roll == 0 ? null : step.Matches;
            }

            openIsStickle = stickle;
            steps.Add(step);
        }

        return new(
            users => steps.Aggregate(users, (query, step) => step.Apply(query)),
            string.Concat(steps.Select(step => step.Text)),
            subject => settled.TrueForAll(matches => matches(subject)) && (open?.Invoke(subject) ?? true));
    }

    private static Chain Ordinary(Random random)
    {
        var (plan, key) = (random.Pick("pro", "free"), random.Next(5, 20));
        return random.OneIn(2)
            ? new(users => users.Where(user => user.Plan == plan), $".Where(Plan == {plan})", subject => subject.Plan == plan)
            : new(users => users.Where(user => user.Id > key), $".Where(Id > {key})", subject => subject.Key > key);
    }

    private static Chain Group(Chain inner, bool or) => new(
        users => or ? users.StickleOrWhere(inner.Apply) : users.StickleWhere(inner.Apply),
        $".Stickle{(or ? "Or" : "")}Where(q => q{inner.Text})",
        inner.Matches);
}
