"""The commands of LaTeX, amsmath and MathJax that are short for others."""

from functools import cache

from .macros import Macros, read_definitions

_PLAIN = """arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin
    sinh tan tanh"""
_WITH_LIMITS = "det gcd inf lim max min Pr sup"
_SYNONYMS = """bm boldsymbol  pmb boldsymbol  bold mathbf  symbf mathbf  Bbb mathbb  mathbbm mathbb
    mathds mathbb  frak mathfrak  mbox text  hbox text  textnormal textrm  textup textrm
    textmd textrm  textsl textit  dotsb cdots  dotsm cdots  dotsi cdots  dotsc ldots  dotso ldots
    mathellipsis ldots  notag nonumber  mskip kern  mkern kern  hskip kern  mspace hspace
    centernot not  overparen wideparen  underbar underline  strut mathstrut  operatornamewithlimits
    trmstarred  thickspace ;  medspace :  thinspace ,  negthinspace !  enskip enspace"""
_DEFINITIONS = r"""
\def\trmstarred{\operatorname*}
\def\liminf{\operatorname*{lim\,inf}}      \def\limsup{\operatorname*{lim\,sup}}
\def\injlim{\operatorname*{inj\,lim}}      \def\projlim{\operatorname*{proj\,lim}}
\def\argmax{\operatorname*{arg\,max}}      \def\argmin{\operatorname*{arg\,min}}
\def\varliminf{\mathop{\underline{\mathrm{lim}}}}
\def\varlimsup{\mathop{\overline{\mathrm{lim}}}}
\def\varinjlim{\mathop{\underrightarrow{\mathrm{lim}}}}
\def\varprojlim{\mathop{\underleftarrow{\mathrm{lim}}}}
\def\idotsint{\int\cdots\int}
\def\bmod{\mathbin{\mkern1mu\mathrm{mod}\mkern1mu}}
\def\pod#1{\mathchoice{\mkern18mu}{\mkern8mu}{\mkern8mu}{\mkern8mu}(#1)}
\def\pmod#1{\pod{\mathrm{mod}\mkern6mu#1}}
\def\mod#1{\mathchoice{\mkern18mu}{\mkern12mu}{\mkern12mu}{\mkern12mu}\mathrm{mod}\,\,#1}
\def\iff{\;\Longleftrightarrow\;}          \def\implies{\;\Longrightarrow\;}
\def\impliedby{\;\Longleftarrow\;}         \def\And{\;\&\;}
\def\colon{\mkern2mu\mathord{:}\mkern6mu}  \def\Coloneqq{\mathrel{::=}}
\def\nleqq{\not\leqq}                      \def\ngeqq{\not\geqq}
\def\nleqslant{\not\leqslant}              \def\ngeqslant{\not\geqslant}
\def\nsubseteqq{\not\subseteqq}            \def\nsupseteqq{\not\supseteqq}
\def\,{\mkern3mu}  \def\:{\mkern4mu}  \def\>{\mkern4mu}  \def\;{\mkern5mu}  \def\!{\mkern-3mu}
\def\negmedspace{\mkern-4mu}  \def\negthickspace{\mkern-5mu}
\def\enspace{\kern.5em}  \def\quad{\kern1em}  \def\qquad{\kern2em}
\def\space{\ }  \def\nobreakspace{~}  \def\newline{\\}  \def\cr{\\}
\def\dfrac#1#2{{\displaystyle\frac{#1}{#2}}}   \def\tfrac#1#2{{\textstyle\frac{#1}{#2}}}
\newcommand\cfrac[3][]{\dfrac{\mathstrut#2}{#3}}
\def\binom#1#2{{#1\choose#2}}
\def\dbinom#1#2{{\displaystyle{#1\choose#2}}}  \def\tbinom#1#2{{\textstyle{#1\choose#2}}}
\def\nicefrac#1#2{{}^{#1}\!/_{#2}}             \def\root#1\of#2{\sqrt[#1]{#2}}
\def\stackrel#1#2{\mathrel{\overset{#1}{#2}}}  \def\buildrel#1\over#2{\stackrel{#1}{#2}}
\def\overunderset#1#2#3{\overset{#1}{\underset{#2}{#3}}}
\def\prescript#1#2#3{{}^{#1}_{#2}#3}
\def\sideset#1#2#3{\mathop{{\vphantom{#3}}#1\!#3\nolimits#2}}
\def\substack#1{\begin{subarray}{c}#1\end{subarray}}
\def\matrix#1{\begin{matrix}#1\end{matrix}}    \def\pmatrix#1{\begin{pmatrix}#1\end{pmatrix}}
\def\cases#1{\begin{cases*}#1\end{cases*}}     \def\eqalign#1{\begin{aligned}#1\end{aligned}}
\def\displaylines#1{\begin{gathered}#1\end{gathered}}
\def\mathstrut{\vphantom(}  \def\vphantom#1{\mathrlap{\phantom{#1}}}
\def\hphantom#1{\smash{\phantom{#1}}}
\def\llap#1{\mathllap{\text{#1}}}  \def\rlap#1{\mathrlap{\text{#1}}}  \def\fbox#1{\boxed{\text{#1}}}
\def\fcolorbox#1#2#3{{\color{#1}\boxed{\colorbox{#2}{\color{black}#3}}}}
\def\cancelto#1#2{\cancel{#2}^{#1}}
\def\bra#1{\mathinner{\langle{#1}|}}           \def\ket#1{\mathinner{|{#1}\rangle}}
\def\braket#1{\mathinner{\langle{#1}\rangle}}
\def\eqref#1{\text{(\ref{#1})}}                \def\ensuremath#1{\trmmath{#1}}
\def\TeX{\text{TeX}}  \def\LaTeX{\text{LaTeX}}
\def\relax{}  \def\nobreak{}  \def\allowbreak{}  \def\protect{}  \def\xspace{}  \def\qedhere{}
\def\global{}  \def\displaylimits{}  \newcommand\displaybreak[1][]{}  \def\require#1{}
\def\noalign#1{}  \def\fCenter{}  \def\leftroot#1{}  \def\uproot#1{}
"""


@cache
def standard_macros() -> Macros:
    names = _SYNONYMS.split()
    definitions = [
        *(rf"\def\{name}{{\operatorname{{{name}}}}}" for name in _PLAIN.split()),
        *(rf"\def\{name}{{\operatorname*{{{name}}}}}" for name in _WITH_LIMITS.split()),
        *(rf"\def\{new}{{\{old}}}" for new, old in zip(names[::2], names[1::2], strict=True)),
        _DEFINITIONS,
    ]
    macros: Macros = {}
    read_definitions("".join(definitions), macros)
    return macros
