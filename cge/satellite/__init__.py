"""The skills satellite: from education policies to labour supply and efficiency."""
