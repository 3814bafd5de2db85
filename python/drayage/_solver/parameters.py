"""All the tuning of the search, and a switch for each of its devices.

No value here can make a result false: they trade only time, memory, and how soon a good plan or a proof is found.

Effort is counted in work units. A unit takes roughly a nanosecond, but it is counted and not timed, so that a solve
takes the same steps on every machine. A "scaled" cost is one of the master's, in which a route costs about 1,000.
"""

from dataclasses import dataclass
from typing import NamedTuple

from drayage import _core
from drayage._limits import MAX_KEPT_ROUTES

MEGA = 1_000_000
"""A million work units, which take roughly a millisecond."""


class PricingLevel(NamedTuple):
    """One level of heuristic pricing. It has either `buckets` or `rivals`."""

    successors: int
    """About how many arcs are kept out of each node."""
    buckets: int = 0
    """Keeps one label in each of this many buckets of time."""
    rivals: int = 0
    """Drops a label that this many others beat in cost, time and demand."""
    is_bidirectional: bool = True
    """Whether it searches from both ends of the day."""


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The core reads the fields that it needs by name; they are listed in `rust/core/src/parameters.rs`."""

    # Switches

    lns: bool = True
    """Builds a first plan and improves plans by large neighbourhood search. Without it, plans come from the master."""
    background_lns: bool = True
    """Keeps the LNS running beside the proof. It finds plans sooner, and takes a second core or a third of the time."""
    diving: bool = True
    """Builds plans by fixing the relaxation's routes, a few at a time. On large days these beat the LNS."""
    exact_neighbourhoods: bool = True
    """Improves a plan by solving a few of its routes exactly. It helps where a proof is out of reach."""
    stabilization: bool = True
    """Generates columns at the duals of an augmented Lagrangian, which takes far fewer rounds than the simplex's."""
    heuristic_pricing: bool = True
    """Tries cheap searches for columns before the exact one."""
    pricing_shortcuts: bool = True
    """On a network day, a level with buckets refuses every cycle, and searches only one kind of truck in a call."""
    relax_capacity: bool = True
    """Lets labeling ignore capacity until a best route breaks it. That saves labels where windows bind first."""
    enumeration: bool = True
    """Enumerates the routes within the gap, and finishes a tree node on that pool, where cuts are cheap."""
    arc_fixing: bool = True
    """Removes the arcs that lie on no route within the gap, which makes all later pricing faster."""
    capacity_cuts: bool = True
    """Adds rounded capacity cuts, which raise the bound and leave pricing as it is."""
    subset_row_cuts: bool = True
    """Adds subset-row cuts, which raise the bound much more, and weaken dominance."""
    fleet_branching: bool = True
    """Branches on a fractional number of trucks before anything else, where trucks are a large part of the cost."""
    flow_branching: bool = True
    """Branches on trucks, sites, edges and arcs. Without it only single routes are left, and trees are far larger."""
    cost_unit: bool = True
    """Rounds bounds up where all costs are multiples of one unit."""
    route_count_bound: bool = True
    """Sharpens the Lagrangian bound with the most routes that a better plan can have."""
    listing: bool = True
    """Lists all routes of a small day on which few labels dominate. The work is lost if there are too many."""
    relaxed_bound: bool = True
    """Bounds an uncertain day by the same day at its least times, so that it has a bound even if pricing never ends."""
    haulage_bound: bool = True
    """Bounds a large network day by what its boxes cost to haul, so that it has a bound even if pricing never ends."""

    # The instance

    most_copies: int = _core.MAX_COPIES
    """The most identical requests in one group. Merging removes symmetry; 1 switches it off."""
    short_route: float = 5.5
    """Routes of at most this many requests on average are short. Pricing them is cheap, so cuts may be stronger."""
    few_groups: int = 80
    """With fewer groups than this, pricing is as cheap as a solve of the master, which therefore gets fewer columns."""

    # The master

    first_big_m: float = 4e3
    """The scaled cost of an artificial column. A low one steadies the duals, and may have to be raised."""
    big_m_growth: float = 6
    """The factor by which that cost is raised while artificial columns are in use."""
    least_batch: int = 50
    """Pricing is asked for one column a group, and at least this many. More mean fewer rounds, but slower ones."""
    kept_columns: int = 100
    """The master keeps this many columns, plus some a group. Fewer are faster to solve, but must be found again."""
    kept_columns_a_group: int = 3
    """See `kept_columns`."""
    scale_drift: float = 8
    """The search starts again when a route's typical cost has changed by this factor, which costs the work so far."""

    # Dual stabilization

    rounds_before_stabilizing: int = 15
    """Column generation turns to stabilization after this many rounds of the simplex method at one tree node."""
    stabilization_rounds: int = 100
    """The most rounds of pricing at one level. More give duals that are closer to optimal."""
    stabilization_steps: int = 20
    """The steps that the duals take between two rounds of pricing."""
    first_stride: float = 0.3
    """How far a step moves the dual of an unserved group at first, as a share of a typical dual."""
    last_stride: float = 0.02
    """The shortest stride. Short strides are steady, but slow to correct a poor start."""
    stride_decay: float = 0.8
    """The factor by which the stride shrinks in each round."""
    stabilization_tolerance: float = 0.005
    """The duals have settled once a round changes them by less than this share."""
    dual_cap_margin: float = 0.05
    """The simplex duals are then capped this share above the stabilized ones. A tight cap may have to be lifted."""
    work_worth_refining: int = 20 * MEGA
    """If stabilization has taken less work than this, it stops early, because the simplex method will be quicker."""
    work_of_a_large_day: int = 50 * MEGA
    """If it has taken more than this, the first bound is far off, and a dive comes first."""
    stabilized_exact_passes: int = 6
    """The most exact passes at stabilized duals. Each gives an early bound."""
    stabilized_pass_allowance: float = 5
    """Such a pass gives up at this multiple of all work so far, since rough duals can make it very slow."""
    slow_pass: int = 100 * MEGA
    """Where an exact pass takes more work than this, those passes go on until the early bound is close."""
    close_bound: float = 0.005
    """An early bound is close within this share of what the duals promise."""
    haulage_work: int = 2_000 * MEGA
    """The most work for the haulage bound. On a day with very many terminals it then counts only some requests."""

    # Pricing

    quick_level: PricingLevel = PricingLevel(20, buckets=8)
    """The cheapest heuristic pricing, which is tried first."""
    thorough_level: PricingLevel = PricingLevel(60, buckets=32, is_bidirectional=False)
    """The next level. It runs forwards only, as two thinned halves tend to share requests and then cannot join."""
    last_levels: tuple[PricingLevel, ...] = (PricingLevel(60, rivals=4), PricingLevel(60, rivals=32))
    """The dearest levels, which are tried just before exact pricing."""
    tabu_steps: int = 10
    """The moves of tabu pricing from each route in use; 0 switches it off. It is tried only on long routes."""
    tabu_tenure: int = 4
    """A request that has been moved stays put for at least this many moves."""
    level_advantage: float = 3
    """A heuristic level is skipped unless exact pricing takes this many times its work."""
    least_level_work: int = MEGA // 3
    """No level counts as cheaper than this, which is about the solve of the master that follows it."""
    heuristic_search_work: int = 2 * MEGA
    """Under uncertainty, the work that a heuristic level may spend for each column that is wanted."""
    least_pass_allowance: int = 5 * MEGA
    """While heuristics still find columns, an exact pass gives up at this work plus a multiple of the last pass's."""
    pass_allowance_growth: int = 3
    """That multiple. A larger one wastes more on wild duals, and a smaller one abandons more passes."""
    ng_size: int = 8
    """The nearest groups in each first ng-set. Larger sets allow fewer cycles, and leave more labels."""
    ng_everywhere: int = 10
    """Up to this many requests that could recur without end are in every ng-set. With more, labels count stops."""
    max_labels: int = 4_000_000
    """Labeling in one direction gives up beyond this many labels, which take about 500 MB."""

    # Enumeration and reduced-cost fixing

    refixing_gap: float = 0.7
    """Enumeration and arc fixing are tried again once the gap has shrunk to this share."""
    pool_refixing_gap: float = 0.8
    """A pool drops its routes above the gap again once the gap has shrunk to this share."""
    trial_pool: int = 500
    """The first pool is a trial of this many routes, and more for each group. It finds a good plan cheaply."""
    trial_pool_a_group: int = 40
    """See `trial_pool`."""
    trial_threshold: float = 0.008
    """The trial pool has the routes whose reduced cost is within this share of the bound."""
    widest_trial_threshold: float = 250
    """That threshold is at most this scaled cost."""
    poor_plan_gap: float = 0.03
    """If the gap is still over this share after a trial, one wider pool is tried even if it cannot cover the gap."""
    trial_pool_nodes: int = 10
    """The most tree nodes for a pool that does not cover the gap, and so cannot finish the proof."""
    pool_growth: int = 12
    """Later pools may be this many times as large as the trial, and larger as the search goes on."""
    largest_pool: int = 500_000
    """No pool has more routes. Large pools finish harder days, and take memory and time to price."""
    work_a_pooled_route: int = 3_000
    """The work that enumeration may spend on each route that the pool may hold."""
    least_fixing_work: int = 20 * MEGA
    """Enumeration and arc fixing may also spend this work, plus a multiple of an exact pass's."""
    fixing_work_in_passes: int = 10
    """That multiple."""
    max_prefixes: int = 2_000_000
    """The most prefixes that enumeration stores to test dominance. Beyond them it is slower."""
    uncertain_listing_routes: int = 500_000
    """An uncertain day is listed only if it has at most this many routes."""
    uncertain_listing_legs: int = 530_000
    """Listing an uncertain day may take the work of this many legs. Where legs are dear, pricing is dear as well."""
    uncertain_listing_work: int = 3_000 * MEGA
    """It may never take more than this, because it gives neither a plan nor a bound until it is done."""
    small_day_bits: float = 18
    """A day with fixed times is listed only if it has at most 2 to the power of this many sets of requests."""
    work_before_listing: int = 100 * MEGA
    """Such a day is first searched by pricing with this much work, which is enough for nearly all."""
    small_day_listing_work: int = 2_000 * MEGA
    """The work that is then spent on trying to list it."""
    max_kept_routes: int = MAX_KEPT_ROUTES
    """The thesis' enumeration refuses a day on which it would have to keep more routes than this."""

    # Cuts

    capacity_cuts_a_round: int = 30
    """More cuts in a round mean fewer rounds, and a larger master."""
    capacity_cut_size: int = 60
    """The most groups in a capacity cut. Larger sets take longer to find."""
    capacity_cut_violation: float = 0.05
    """A capacity cut must be violated by more than this to be worth its row."""
    enough_capacity_cuts: int = 3
    """A round that finds this many capacity cuts adds no subset-row cuts, which would slow pricing."""
    subset_rows_a_round: int = 60
    """More cuts in a round mean fewer rounds, and slower pricing."""
    subset_row_size: int = 5
    """On long routes, the most groups in a subset-row cut. Larger sets keep labels from dominating each other."""
    subset_row_violation: float = 0.02
    """A subset-row cut must be violated by this much to be worth its row."""
    subset_row_triples: int = 2_000_000
    """The most sets of three groups that separation tries."""
    subset_row_eliminations: int = 4
    """The rounds of Gaussian elimination with which separation looks for larger sets."""
    tailing_off_share: float = 0.03
    """A round of cuts is weak if it closes less than this share of the gap."""
    tailing_off_gap: float = 0.02
    """For that test the gap counts as at most this share of the bound, because a poor plan overstates it."""
    weak_rounds: tuple[int, int] = (3, 1)
    """Cutting gives way to branching after this many weak rounds: at the root, and below it."""
    weak_rounds_in_pool: tuple[int, int] = (8, 2)
    """The same in a pool, where cuts are cheaper."""
    pricing_too_slow_to_cut: int = 1_000 * MEGA
    """No more cuts are added once an exact pass takes this much work."""

    # Branching

    branching_candidates: int = 8
    """Strong branching tries this many candidates. More give smaller trees, and slower tree nodes."""
    branching_candidates_in_pool: int = 2
    """The same in a pool, where a tree node is cheap."""
    strong_branching_iterations: int = 40
    """The simplex iterations with which each side of a candidate is tried."""
    least_fleet_fractions: tuple[float, float] = (0.01, 0.1)
    """The fleet is split at once only this far from a whole number: where pricing is quick, and where it is slow."""
    slow_fleet_pass: int = 50 * MEGA
    """For that choice, pricing is slow if an exact pass takes more work than this."""
    few_trucks: int = 5
    """In a pool, a fractional number of trucks below this is split first even if trucks cost nothing."""

    # Large neighbourhood search

    first_lns_work: int = MEGA // 2
    """The work that the LNS gets before the first master. It gives that master its columns and its scale."""
    work_before_background_lns: int = 20 * MEGA
    """The LNS resumes only after this much work, so that easy days never pay for it."""
    background_lns_share: float = 0.5
    """From then on it gets this share of the proof's work."""
    uncertain_lns_legs: int = 50
    """Under uncertainty, the LNS ends once there is a plan and it has driven this many legs times the cube of the
    groups. By then it has little left to find, and pricing can use its core.
    """
    lns_work_before_judging: int = 500 * MEGA
    """After this much work the LNS is ended if it is far behind, which leaves both cores to the proof."""
    hopeless_lns_gap: float = 0.025
    """It is far behind if its best plan costs this share more than the best of all."""
    last_lns_work_a_group: int = 2 * MEGA
    """On a day with no full plan, the LNS gets this work for each group, to serve what it can."""
    lns_first_temperature: float = 2.5
    """A round starts at this many times the cost of driving to a neighbour. Hotter explores more, and settles later."""
    lns_last_temperature: float = 0.07
    """A round ends at this temperature."""
    lns_mean_removed: float = 10
    """About how many stops a ruin removes. More allow larger changes, and make fewer iterations."""
    lns_longest_string: float = 10
    """The most consecutive stops that a ruin takes from one route."""
    lns_neighbours: int = 80
    """A ruin stays among this many groups around its centre."""
    lns_near_groups: int = 40
    """Where no boxes are moved, a request is tried first in the routes of this many neighbours. Fewer are quicker."""
    lns_most_retried: int = 20
    """The most requests that were unserved before a ruin and are tried again after it."""
    lns_tail_swap_chance: float = 0.15
    """The share of iterations in which two routes exchange their ends. That helps long routes."""
    lns_new_truck_chance: float = 0.1
    """The share of iterations that open a new truck whatever it costs."""
    lns_eager_chance: float = 0.3
    """The share of iterations that insert optional requests whatever they cost."""
    lns_blink_chance: float = 0.01
    """The chance that an insertion overlooks a position, which keeps it from rebuilding the same plan."""

    # Diving and exact neighbourhoods

    work_before_improving: int = 250 * MEGA
    """They start only after this much work, so that easy days never pay for them."""
    work_growth_for_a_new_dive: float = 3
    """A dive is repeated at the same tree node once all work has grown by this factor."""
    dive_step: float = 0.05
    """A step of a dive fixes up to this share of the routes. Smaller steps give better plans, and take longer."""
    dive_sure_value: float = 0.6
    """After its first route, a step fixes only routes whose value is above this."""
    dive_first_rounds: int = 8
    """The rounds of pricing before a dive's first step."""
    work_worth_a_careful_dive: int = 500 * MEGA
    """After this much work, dives price at the thorough level, and more often."""
    careful_dive_rounds: int = 3
    """The rounds of pricing in each step of such a dive."""
    dive_polishing_share: float = 0.5
    """The LNS improves a dive's plan with this share of the dive's work."""
    capped_dives: int = 12
    """Where trucks have a fixed cost, the most random dives in a row with a cap on the number of trucks."""
    capped_dive_gap: float = 0.01
    """Those are repeated only while the gap is wider than this."""
    simplex_dives: int = 20
    """The most simplex dives. They are for network days, and come before all other attempts."""
    simplex_dive_routes: int = 60
    """A simplex dive fixes one route a step, so it runs only while the best plan has at most this many."""
    simplex_dive_gap: float = 0.01
    """It runs once the root is solved, while the gap is wider than this."""
    partial_dives: int = 60
    """The most simplex dives that plan only a part of the best plan again. They too need a gap that wide."""
    pass_worth_partial_dives: int = 400 * MEGA
    """They run only where an exact pass takes more work than this."""
    partial_dive_routes: int = 12
    """How many routes such a dive replaces. More allow larger changes, and take longer."""
    simplex_dive_big_ms: int = 5
    """It tries this many rising costs of the artificial columns before it takes its cap on trucks to be too low."""
    simplex_dive_rounds: int = 12
    """The most rounds of pricing in one of its steps, on one corridor."""
    simplex_dive_polish: int = 50 * MEGA
    """The work with which the LNS completes and improves its plan."""
    corridor_margin: float = 15
    """A corridor has the arcs of the routes below this scaled reduced cost. A wider one is slower to price."""
    stale_corridor: float = 0.7
    """A corridor is renewed once the requests that are left have shrunk to this share."""
    first_neighbourhood: int = 60
    """The requests in the first exact neighbourhood. It then grows while it is solved in time, and shrinks if not."""
    least_neighbourhood: int = 20
    """No neighbourhood has fewer requests, so small days have none."""
    largest_neighbourhood_share: float = 0.6
    """No neighbourhood has more than this share of the requests."""
    neighbourhood_work: int = 100 * MEGA
    """The work that one neighbourhood may take."""
    neighbourhood_setup_work: int = 5 * MEGA
    """The work that is charged for compiling one."""
