"""The algorithms as a lesson shows them, repairs included. A frame marks a line by its key."""

ALGORITHMS: dict[str, tuple[str, dict[str, str]]] = {
    "main": (
        "Algorithm 1: Main",
        {
            "search": "$Z ←$ LocalSearch",
            "greedy": "$y ←$ ContinuousGreedy, avoiding $Z$",
            "return": "return the better of $Z$ and Pipage of $y$",
        },
    ),
    "search": (
        "Algorithm 2: LocalSearch",
        {
            "start": "$S_0 ←$ TwinGreedy; fill it to a basis $S$ with dummies",
            "test": "while a feasible swap has $f(v | S) − f(u | S − u) ≥ (ε/r)·f(S_0)$, and gains:",
            "swap": "  $S ← S − u + v$",
            "return": "return $Z ← S$",
        },
    ),
    "greedy": (
        "Algorithms 3 and 4: Split inside the continuous greedy",
        {
            "loop": "for $i = 1, …, 1/δ$:",
            "shift": "  $g(S) ← F(e_S ∨ y)$, with $Z$ penalised if $i ≤ s$",
            "choose": "  while some $u$ fits and gains:",
            "pick": "    add the $u$ of best $g(u | T_j)$ to its $T_j$",
            "update": "  $y ← y ⊕ δ·Σ_j e_(T_j)$",
            "return": "return $y$",
        },
    ),
    "knapsack": (
        "Algorithm 5: Knapsack",
        {
            "loop": "for each feasible $E$ with $|E| ≤ ε^(−2)$:",
            "greedy": "  $y ←$ the greedy on the light elements, within $(1 − ε)(B − w(E))$",
            "round": "  $S_E ←$ Rounding of $y$",
            "return": "return the best $S_E ∪ E$",
        },
    ),
    "knapsack-greedy": (
        "Algorithms 6 and 7: KnapsackSplit inside the greedy",
        {
            "loop": "for $i = 1, …, 1/δ$:",
            "shift": "  $g(S) ← F(e_(S∪E) ∨ y)$",
            "choose": "  while some $u$ fits and gains:",
            "pick": "    add the $u$ of best $g(u | T_j)/w(u)$ to its $T_j$",
            "update": "  $y ← y ⊕ δ·Σ_j e_(T_j)$",
            "return": "return $y$",
        },
    ),
    "rounding": (
        "Rounding: pipage, or Algorithm 9",
        {
            "loop": "while two elements $u$, $v$ can trade:",
            "relax": "  Relax both, so that each has a coin of its own",
            "trade": "  raise one and lower the other as far as is feasible; keep the better end",
            "settle": "give a last fractional element its better value",
            "return": "return the elements at 1",
        },
    ),
}

NOTATION = (
    "$f$ is the objective, $O$ an optimal set, and $f(u | S) = f(S + u) − f(S)$. A vector $y$ gives each set $S$ a "
    "coin that shows heads with probability $y_S$. $R(y)$ is the union of the sets whose coins show heads, and "
    "$F(y) = E f(R(y))$. $Mar_u(y)$ is the chance that $u ∈ R(y)$. $y ⊕ z$ tosses the coins of both, and $e_S ∨ y$ "
    "makes $S$ certain. $ℓ = 1/ε$, and $δ$ is the length of a step: in the paper, $ε^3$. "
    "Step $i$ is at time $t = iδ$, and sees $g(S) = F(e_S ∨ y)$; in "
    "Lemma 26 and Theorem 27, as in the paper, $g(t)$ is a curve instead. Until time $t_s$, which is $s$ steps, "
    "$g_(−Z)$ takes the place of $g$: it charges each element of $Z$ more than it can gain. No marginal is above "
    "$1 − θ$, and none of $Z$ is above $1 − θ_Z$. A name such as ◦1 is a dummy element."
)
