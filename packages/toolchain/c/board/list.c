/* The lists of list.h. They hold the program's own data, so they run as instructions. */
#include "FreeRTOS.h"

static ListItem_t *endOf(List_t *list) { return (ListItem_t *)&list->xListEnd; }

static void linkBefore(ListItem_t *successor, ListItem_t *item, List_t *list)
{
    ListItem_t *predecessor = successor->pxPrevious;
    item->pxPrevious = predecessor, item->pxNext = successor, item->pxContainer = list;
    predecessor->pxNext = successor->pxPrevious = item;
    list->uxNumberOfItems++;
}

void vListInitialise(List_t *list)
{
    ListItem_t *end = endOf(list);
    *list = (List_t){ .pxIndex = end, .xListEnd = { .xItemValue = portMAX_DELAY, .pxNext = end, .pxPrevious = end } };
}

void vListInitialiseItem(ListItem_t *item) { item->pxContainer = NULL; }

/* It will be the last that a walk from the index reaches. */
void vListInsertEnd(List_t *list, ListItem_t *item) { linkBefore(list->pxIndex, item, list); }

/* After all whose values are not greater. */
void vListInsert(List_t *list, ListItem_t *item)
{
    ListItem_t *successor = item->xItemValue == portMAX_DELAY ? endOf(list) : listGET_HEAD_ENTRY(list);
    while (successor != endOf(list) && successor->xItemValue <= item->xItemValue) successor = successor->pxNext;
    linkBefore(successor, item, list);
}

UBaseType_t uxListRemove(ListItem_t *item)
{
    List_t *list = item->pxContainer;
    ListItem_t *predecessor = item->pxPrevious, *successor = item->pxNext;
    if (list->pxIndex == item) list->pxIndex = predecessor;
    predecessor->pxNext = successor, successor->pxPrevious = predecessor;
    item->pxContainer = NULL;
    return --list->uxNumberOfItems;
}

void *rtosNextOwner(List_t *list)
{
    ListItem_t *next = list->pxIndex->pxNext;
    list->pxIndex = next == endOf(list) ? next->pxNext : next;
    return list->pxIndex->pvOwner;
}
