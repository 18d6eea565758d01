/* Lists that a program keeps for itself: a ring of items, in the order of their values, through one end marker. */
#ifndef LIST_H
#define LIST_H

#ifndef INC_FREERTOS_H
#error Include FreeRTOS.h before list.h.
#endif

#if configENABLE_BACKWARD_COMPATIBILITY
#define pxContainer pvContainer
#endif

#if configUSE_LIST_DATA_INTEGRITY_CHECK_BYTES
#define RTOS_LIST_GUARD(name) TickType_t name;
#else
#define RTOS_LIST_GUARD(name)
#endif

typedef struct xLIST_ITEM {
    RTOS_LIST_GUARD(xListItemIntegrityValue1)
    configLIST_VOLATILE TickType_t xItemValue;
    struct xLIST_ITEM *configLIST_VOLATILE pxNext, *configLIST_VOLATILE pxPrevious;
    void *pvOwner;
    struct xLIST *configLIST_VOLATILE pxContainer;
    RTOS_LIST_GUARD(xListItemIntegrityValue2)
} __attribute__((may_alias)) ListItem_t;

#if configUSE_MINI_LIST_ITEM
typedef struct xMINI_LIST_ITEM {
    RTOS_LIST_GUARD(xListItemIntegrityValue1)
    configLIST_VOLATILE TickType_t xItemValue;
    ListItem_t *configLIST_VOLATILE pxNext, *configLIST_VOLATILE pxPrevious;
} MiniListItem_t;
#else
typedef ListItem_t MiniListItem_t;
#endif

typedef struct xLIST {
    RTOS_LIST_GUARD(xListIntegrityValue1)
    configLIST_VOLATILE UBaseType_t uxNumberOfItems;
    ListItem_t *configLIST_VOLATILE pxIndex;
    MiniListItem_t xListEnd;
    RTOS_LIST_GUARD(xListIntegrityValue2)
} List_t;

RTOS_BEGIN_C
void vListInitialise(List_t *list);
void vListInitialiseItem(ListItem_t *item);
void vListInsert(List_t *list, ListItem_t *item);
void vListInsertEnd(List_t *list, ListItem_t *item);
UBaseType_t uxListRemove(ListItem_t *item);
void *rtosNextOwner(List_t *list);
RTOS_END_C

#define listGET_NEXT(item) ((item)->pxNext)
#define listGET_LIST_ITEM_OWNER(item) ((item)->pvOwner)
#define listGET_LIST_ITEM_VALUE(item) ((item)->xItemValue)
#define listLIST_ITEM_CONTAINER(item) ((item)->pxContainer)
#define listSET_LIST_ITEM_OWNER(item, owner) (listGET_LIST_ITEM_OWNER(item) = (void *)(owner))
#define listSET_LIST_ITEM_VALUE(item, value) (listGET_LIST_ITEM_VALUE(item) = (value))
#define listIS_CONTAINED_WITHIN(list, item) ((BaseType_t)(listLIST_ITEM_CONTAINER(item) == (list)))
#define listGET_END_MARKER(list) ((const ListItem_t *)&(list)->xListEnd)
#define listGET_HEAD_ENTRY(list) ((list)->xListEnd.pxNext)
#define listGET_OWNER_OF_HEAD_ENTRY(list) listGET_LIST_ITEM_OWNER(listGET_HEAD_ENTRY(list))
#define listGET_ITEM_VALUE_OF_HEAD_ENTRY(list) listGET_LIST_ITEM_VALUE(listGET_HEAD_ENTRY(list))
#define listGET_OWNER_OF_NEXT_ENTRY(owner, list) ((void)((owner) = (__typeof__(owner))rtosNextOwner(list)))
#define listCURRENT_LIST_LENGTH(list) ((list)->uxNumberOfItems)
#define listLIST_IS_EMPTY(list) ((BaseType_t)(listCURRENT_LIST_LENGTH(list) == 0))
#define listLIST_IS_INITIALISED(list) ((list)->xListEnd.xItemValue == portMAX_DELAY)
#define listINSERT_END(list, item) vListInsertEnd(list, item)
#define listREMOVE_ITEM(item) ((void)uxListRemove(item))

#endif
