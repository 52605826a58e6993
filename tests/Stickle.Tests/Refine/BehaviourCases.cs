namespace Stickle.Tests.Refine;

/// <summary>Criteria of the ready-made filters, and the <see cref="Shoppers"/> who meet them. @ stands for "stickle:".</summary>
internal static class BehaviourCases
{
    private const string Month = "'length':30";
    private const string Bought = "'events':['purchase']";
    private const string Login = "'events':['login']";
    private const string Plan = "'attribute':['plan']";
    private const string Score = "'attribute':['score']";
    private const string Picked = "'segment':['Picked']";
    private const string Funnel = "'step1':['signup'],'step2':['purchase'],'length':60";
    private const string OnPro = "'name':'plan','clause':'eq','value':'pro'";
    private const string May = "'earlier1':'2026-05-01','earlier2':'2026-05-31'";

    public const string Users = $$"""
        plan eq 'value':'pro' -> 1 2
        plan dne 'value':'pro' -> 3 4
        plan sw 'value':'FREE' -> 3
        plan dew 'value':'ro' -> 3 4
        plan cont 'value':'r' -> 1 2 3
        plan st -> 1 2 3
        plan nst -> 4
        plan in 'values':'Free trial, gold' -> 3
        zip sw 'value':'01' -> 1
        score gt 'value1':20 -> 1
        score lte 'value':20.5 -> 2
        score nbtwn 'value1':40,'value2':60 -> 2 3 4
        score nin 'values':'20, 30' -> 1 3 4
        score st -> 1 2 3
        vip true -> 1
        vip false -> 2
        vip nst -> 3 4
        renews eq 'date1':'2026-06-20' -> 1
        renews lte 'date1':'2026-01-10' -> 2
        renews gte 'date1':'2026-06-20' -> 1
        renews btwn 'date1':'2026-01-10','date2':'2026-06-19' -> 2
        renews exct 'days':5,'modifier':'from_now' -> 1
        renews gt 'days':5,'modifier':'from_now' ->
        renews gt 'days':4,'modifier':'from_now' -> 1
        renews gt 'days':30,'modifier':'ago' -> 2
        renews lt 'days':5,'modifier':'from_now' -> 2
        renews next 'length':7 -> 1
        renews future -> 1
        paid_at eq 'date1':'2026-06-15' -> 1
        paid_at lt 'days':41,'modifier':'ago' -> 1 2
        paid_at last 'length':6,'length_unit':'hours' -> 1
        paid_at last 'length':4,'length_unit':'hours' ->
        @event_count exst {{Bought}},'length':1,'length_unit':'weeks' -> 1
        @event_count dexst {{Bought}},'window':'ever' -> 3 4
        @event_count gte {{Bought}},'value1':2,{{Month}} -> 1
        @event_count lt {{Bought}},'value':2,{{Month}} -> 2 3 4
        @event_count dne {{Bought}},'value1':1,'window':'since','date1':'2026-06-07' -> 3 4
        @event_count eq 'events':['login','ticket'],'value1':1,'window':'ago','length':10,'until':7 -> 1 2
        @event_count exst 'events':['@any'],'window':'between','date1':'2026-05-01','date2':'2026-05-01' -> 3
        @event_count btwn {{Login}},'aggregate':'active_days','value1':2,'value2':2,'window':'ever' -> 3
        @event_count exst {{Bought}},'length':10,'property_refinement':{ {{OnPro}} } -> 2
        @event_count exst {{Bought}},{{Month}},'property_refinement':{ {{OnPro}} },{{Large}} -> 1
        @event_value gt {{Bought}},'value1':40,{{Month}} -> 2
        @event_value eq {{Bought}},'aggregate':'avg','value1':20,{{Month}} -> 1
        @event_value lte {{Bought}},'aggregate':'min','value1':10,{{Month}} -> 1
        @event_value gte {{Bought}},'aggregate':'max','property':'total','value1':100,{{Month}} -> 1
        @page_views exst 'path':'/Pricing',{{Month}} -> 2
        @page_views exst 'path':'/docs',{{Month}} ->
        @page_views exst 'path':'/docs','reach':'under',{{Month}} -> 1
        @sessions gte 'value1':5,{{Month}} -> 1
        @activity_trend decreased {{Login}},{{Month}} -> 3
        @activity_trend increased {{Login}},'length':7,'by':'eq','value1':100 -> 1
        @activity_trend increased {{Login}},'length':7,'by':'eq','value1':100,'by_unit':'amount' ->
        @activity_trend changed 'events':['@sessions'],{{Month}},'by':'btwn','value1':2,'value2':4,'by_unit':'amount' -> 2 3
        @value_trend increased {{Bought}},'window':'between',{{May}},'date1':'2026-06-01','date2':'2026-06-15' -> 1 2
        @first_seen last 'events':['@any'],{{Month}} -> 2
        @first_seen lte 'events':['signup'],'date1':'2026-05-06' -> 1 3
        @last_seen earlier {{Login}},{{Month}} -> 3
        @last_seen nst {{Login}} -> 2 4
        @last_seen eq 'events':['@page:/pricing'],'date1':'2026-06-14' -> 2
        @lifecycle regularly {{Login}},'times':1,'periods':2,'of_last':2 -> 1
        @lifecycle regularly {{Login}},'times':1,'periods':2,'of_last':3,'interval':'day' -> 1
        @lifecycle regularly {{Login}},'times':2,'periods':1,'of_last':2,'interval':'month' -> 1 3
        @lifecycle stopped {{Login}},'quiet':30,'active':30 -> 3
        @lifecycle restarted {{Bought}},'recent':7,'quiet':7,'active':30 -> 1
        @sequence exst {{Funnel}} -> 1 2
        @sequence dexst {{Funnel}},'within':7 -> 1 3 4
        @sequence exst {{Funnel}},'without':['ticket'] -> 1
        @sequence exst {{Funnel}},'steps':3,'step3':['@under:/docs'] -> 1
        @sequence exst {{Funnel}},'property_refinement':{'of':'step2','name':'total','clause':'eq','value':'7.0'} -> 2
        @not_followed exst 'events':['signup'],'not_followed_by':['purchase'],'within':7,'window':'ever' -> 1 3
        @attribute_history eq {{Plan}},{{Month}},'value':'free' -> 1
        @attribute_history gt {{Score}},'when':'date','on':'2026-06-01','value1':50 -> 2
        @attribute_history eq {{Plan}},'when':'held',{{Month}},'value':'pro' -> 2
        @attribute_history dne {{Plan}},'when':'held',{{Month}},'value':'pro' -> 3 4
        @attribute_change from_to {{Plan}},'from':'free','to':'pro',{{Month}} -> 1
        @attribute_change to {{Score}},'to':'20.0',{{Month}} -> 2
        @attribute_change from {{Score}},'from':10,{{Month}} -> 1
        @attribute_change set {{Plan}},{{Month}} -> 3 4
        @number_history eq {{Score}},'value1':30,'length':60 -> 1
        @number_trend decreased {{Score}},{{Month}},'by':'gte','value1':75 -> 2
        @number_trend increased {{Score}},'aggregate':'max',{{Month}} -> 1
        @segment in {{Picked}} -> 1 3
        @segment nin {{Picked}} -> 2 4
        @segment has_been_in {{Picked}} -> 1 2 3
        @segment never_been_in {{Picked}} -> 4
        @segment entered {{Picked}},'length':1 -> 3
        @segment exited {{Picked}},'length':1 -> 2
        @segment was_in {{Picked}},'length':1 -> 1 2
        @sample in 'percent':100,'salt':'a' -> 1 2 3 4
        @sample nin 'percent':100,'salt':'a' ->
        @company.attribute eq 'attribute':['tier'],'value':'gold' -> 3
        @company.event_count exst 'events':['ticket'],{{Month}} -> 1 2
        """;

    public const string Companies = $$"""
        tier eq 'value':'gold' -> 2
        @event_count eq {{Bought}},'value1':3,{{Month}} -> 1
        @member_number eq {{Score}},'value1':70 -> 1
        @member_number eq {{Score}},'when':'ago',{{Month}},'value1':90 -> 1
        @user.attribute true 'attribute':['vip'] -> 1
        @user.segment in {{Picked}},'members':'all' -> 2 3
        @user.event_count exst {{Login}},{{Month}},'members':'none' -> 2 3
        @user.event_count exst {{Bought}},{{Month}},'members':'at_least','members_count':2 -> 1
        """;

    public const string Mistakes = $$"""
        score sw 'value':'1' -> clause: Score has no clause 'sw'.
        score gt 'value1':'many' -> value1: Value must be a number.
        score in 'values':'1, two' -> values: Give numbers, with commas between.
        colour eq 'value':'red' -> condition_id: There is no condition 'colour'.
        @event_count exst 'events':['purchse'],{{Month}} -> events: 'purchse' is not one of the options.
        @event_count exst 'events':['login','@any'],{{Month}} -> events: Only named events can be chosen together.
        @event_count exst {{Login}} -> length: How far back is required.
        @sessions exst 'window':'between','date1':'2026-06-02','date2':'2026-06-01' -> date2: The end date is before the start.
        @sessions exst 'window':'ago','length':7,'until':7 -> until: The period must end after it starts.
        @sessions btwn 'value1':2,'value2':1,{{Month}} -> value2: The upper value is below the lower one.
        @event_value gt 'events':['@page:/a'],'value1':1,{{Month}} -> events: 'stickle:page:/a' is not one of the options.
        @number_history gt {{Plan}},'value1':1,{{Month}} -> attribute: 'plan' is not one of the options.
        @last_seen st {{Login}},'property_refinement':{'name':'a','clause':'eq'} -> property_refinement.value: Value is required.
        @sequence exst {{Funnel}},'property_refinement':{'of':'step3',{{OnPro}} } -> {{NoEvent}}
        """;

    private const string Large = "'second_property_refinement':{'name':'total','clause':'gt','value1':50}";
    private const string NoEvent = "property_refinement.name: There is no event here that could have this property.";
}
