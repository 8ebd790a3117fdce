"""The general-equilibrium models, their engine and the skills satellite."""
